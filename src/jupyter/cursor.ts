import type { Node } from "typescript";
import { typescript } from "./tslab.js";

/** What is at and around the cursor, in code that may be unfinished. */
export interface Surroundings {
  /** The name or the string's text under the cursor, and where it lies. It may be empty. */
  readonly word: string;
  readonly start: number;
  readonly end: number;
  /** A key is a name in an object's braces, and a member one after a dot. */
  readonly place: "string" | "key" | "member" | "other";
  /** The nearest property, variable or function to which it is given. */
  readonly owner: string;
  /** Where the name of the function whose call it is in begins. */
  readonly callee?: number;
}

/** Stands at the cursor, so that the parser finds something there. */
const MARK = "$$";

export function surroundingsOf(code: string, position: number): Surroundings {
  const ts = typescript();
  const marked = code.slice(0, position) + MARK + code.slice(position);
  const file = ts.createSourceFile("cell.ts", marked, ts.ScriptTarget.Latest, true);
  const around: Node[] = [];
  const descend = (node: Node): void => {
    if (node.getStart() > position || node.end <= position) return;
    around.unshift(node);
    ts.forEachChild(node, descend);
  };
  descend(file);
  const [node = file, parent = file] = around;
  const isString = ts.isStringLiteralLike(node);
  const letters = isString ? "[\\w-]*" : "[\\w$]*";
  const before = code.slice(0, position).match(`${letters}$`)?.[0] ?? "";
  const after = code.slice(position).match(`^${letters}`)?.[0] ?? "";

  const isName = "name" in parent && parent.name === node;
  let place: Surroundings["place"] = isString ? "string" : "other";
  if (isName && ts.isObjectLiteralElement(parent)) place = "key";
  if (isName && ts.isPropertyAccessExpression(parent)) place = "member";

  const nameOf = (holder: Node): Node | undefined => {
    if (ts.isPropertyAssignment(holder) || ts.isVariableDeclaration(holder)) return holder.name;
    if (!ts.isCallExpression(holder) || holder.expression.end > position) return undefined;
    const { expression } = holder;
    return ts.isPropertyAccessExpression(expression) ? expression.name : expression;
  };
  const names = (holders: Node[]): Node[] =>
    holders.flatMap((holder) => nameOf(holder) ?? []).filter((name) => name !== node);
  return {
    word: before + after,
    start: position - before.length,
    end: position + after.length,
    place,
    owner: names(around)[0]?.getText() ?? "",
    callee: names(around.filter(ts.isCallExpression))[0]?.getStart(),
  };
}
