// Breaks a figure's labels into lines. Plotly never does.

/** Of an average letter in our font, in multiples of its size. */
const LETTER = 0.6;

const linesOf = (text: string): string[] => text.split("<br>");
const lettersIn = (line: string): number =>
  line.replace(/<[^>]*>/g, "").replace(/&\w+;/g, "&").length;

export const lineCount = (texts: readonly string[]): number =>
  Math.max(1, ...texts.map((text) => linesOf(text).length));

export const widthOf = (texts: readonly string[], fontSize: number): number =>
  LETTER * fontSize * Math.max(0, ...texts.flatMap(linesOf).map(lettersIn));

/** A word that is wider than the room stays whole, and so does a tag. */
export function wrapped(text: string, room: number, fontSize: number): string {
  const lines = linesOf(text).flatMap((line) =>
    line.split(/ (?![^<]*>)/).reduce<string[]>((done, word) => {
      const longer = `${done.at(-1)} ${word}`;
      const fits = done.length > 0 && widthOf([longer], fontSize) <= room;
      return fits ? done.with(-1, longer) : done.concat(word);
    }, []),
  );
  return lines.join("<br>");
}
