// markdown-it drops no comment unless it also lets all HTML through, and its plug-ins for that cut into code.
import type MarkdownIt from "markdown-it";

const COMMENT = /^<!--[\s\S]*?-->/;

/** Leaves out `<!-- … -->`, as git hosts and Jupyter do. */
export function withoutComments({ block, inline }: InstanceType<typeof MarkdownIt>): void {
  block.ruler.before(
    "html_block",
    "comment",
    (state, start, end, isSilent) => {
      if (!state.src.startsWith("<!--", state.bMarks[start] + state.tShift[start])) return false;
      const lines = state.getLines(start, end, state.blkIndent, false).trimStart();
      const comment = COMMENT.exec(lines)?.[0];
      // With words after it, it is part of a paragraph.
      if (comment === undefined || /^.*\S/.test(lines.slice(comment.length))) return false;
      if (!isSilent) state.line = start + comment.split("\n").length;
      return true;
    },
    { alt: ["paragraph", "reference", "blockquote"] },
  );
  inline.ruler.before("html_inline", "comment", (state) => {
    const comment = COMMENT.exec(state.src.slice(state.pos, state.posMax))?.[0] ?? "";
    state.pos += comment.length;
    return comment !== "";
  });
}
