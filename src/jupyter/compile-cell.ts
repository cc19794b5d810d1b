// Turns a cell of TypeScript into the body of an async function. Types are dropped unchecked, and
// every line keeps its number. Top-level declarations become assignments to variables that the
// caller provides, so that a name means one thing in all cells, however often it is declared.
import {
  type AnyNode,
  type ImportDeclaration,
  type Pattern,
  type Program,
  parse,
  type VariableDeclaration,
} from "acorn";
import { ancestor } from "acorn-walk";
import { transform } from "sucrase";

/** What a compiled cell expects under the name `__cell`. */
export interface CellHost {
  import(module: string): unknown;
  /** Told before each top-level statement, by its place. */
  at(statement: number): void;
  /** Given all that the cell awaits, and returns what to await instead. */
  wait(value: unknown): unknown;
}

/** An import counts as a `const`. */
export type Kind = VariableDeclaration["kind"] | "function" | "class";

export interface CompiledCell {
  /** If the cell ends in an expression, it returns that value in a list. */
  readonly body: string;
  /** What it declares for all cells. */
  readonly declared: ReadonlyMap<string, Kind>;
  /** Each top-level statement's first line, and the names that get their values there. */
  readonly statements: readonly { readonly line: number; readonly names: readonly string[] }[];
}

/** Text to put in the place of the code from `start` to `end`. */
type Edit = readonly [start: number, end: number, text: string];

const insert = (at: number, text: string): Edit => [at, at, text];

function namesIn(pattern: Pattern | null): string[] {
  if (pattern?.type === "Identifier") return [pattern.name];
  if (pattern?.type === "ArrayPattern") return pattern.elements.flatMap(namesIn);
  if (pattern?.type === "AssignmentPattern") return namesIn(pattern.left);
  if (pattern?.type === "RestElement") return namesIn(pattern.argument);
  if (pattern?.type !== "ObjectPattern") return [];
  return pattern.properties.flatMap((one) => namesIn(one.type === "Property" ? one.value : one));
}

const namesOf = ({ declarations }: VariableDeclaration): string[] =>
  declarations.flatMap(({ id }) => namesIn(id));

function importing({ source, specifiers }: ImportDeclaration): string {
  const module = `__cell.import(${JSON.stringify(source.value)})`;
  const bindings = specifiers.map((one) => {
    if (one.type === "ImportNamespaceSpecifier") return `${one.local.name} = ${module};`;
    if (one.type === "ImportDefaultSpecifier")
      return `${one.local.name} = ${module}.default ?? ${module};`;
    const name = one.imported.type === "Identifier" ? one.imported.name : one.imported.value;
    return `${one.local.name} = ${module}[${JSON.stringify(name)}];`;
  });
  return bindings.join("") || `${module};`;
}

/** `const a = 1, { b } = c;` becomes `void (a = 1, { b } = c);`. */
function assigning(node: VariableDeclaration, parent: AnyNode): Edit[] {
  const { start, end, kind, declarations } = node;
  const keyword = [start, start + kind.length] as const;
  if ("left" in parent && parent.left === node) return [[...keyword, ""]];
  const isLoopHead = "init" in parent && parent.init === node;
  const emptied = declarations.filter(({ init }) => !init && kind !== "var");
  return [
    [...keyword, "void ("],
    ...emptied.map((one) => insert(one.end, " = void 0")),
    [declarations[declarations.length - 1].end, end, isLoopHead ? ")" : ");"],
  ];
}

/** The edits that lie within statements: to `await`, `import()`, and a `var`, which outlives its block. */
function innerEdits(program: Program, declared: Map<string, Kind>): Edit[] {
  const [opening, closing]: Edit[][] = [[], []];
  ancestor(program, {
    AwaitExpression({ start, end }) {
      opening.push(insert(start + "await".length, " __cell.wait("));
      closing.push(insert(end, ")"));
    },
    ForOfStatement({ await: awaits, body }) {
      if (!awaits) return;
      opening.push(insert(body.start, "{ await __cell.wait();"));
      closing.push(insert(body.end, "}"));
    },
    ImportExpression({ start, end }) {
      opening.push([start, start + "import".length, "Promise.resolve"]);
      closing.push(insert(end, ".then(__cell.import)"));
    },
    VariableDeclaration(node, _, ancestors) {
      if (node.kind !== "var" || ancestors.some(({ type }) => /Function|StaticBlock/.test(type)))
        return;
      for (const name of namesOf(node)) declared.set(name, "var");
      closing.push(...assigning(node, ancestors[ancestors.length - 2] as AnyNode));
    },
  });
  return [...closing, ...opening];
}

function edited(code: string, edits: readonly Edit[]): string {
  let [text, done] = ["", 0];
  for (const [start, end, replacement] of [...edits].sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    text += code.slice(done, start) + replacement + code.slice(start, end).replace(/[^\n]/g, "");
    done = Math.max(done, end);
  }
  return text + code.slice(done);
}

/** A syntax error has its line under `loc`. */
export function compileCell(source: string): CompiledCell {
  const { code } = transform(source, {
    transforms: ["typescript"],
    disableESTransforms: true,
    keepUnusedImports: true,
  });
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module", locations: true });
  const declared = new Map<string, Kind>();
  const edits = innerEdits(program, declared);
  const [imports, functions]: string[][] = [[], []];
  const statements = program.body.map((whole, place) => {
    const node = ("declaration" in whole && whole.declaration) || whole;
    const { start, end } = node;
    const declare = (kind: Kind, names: string[]): string[] => {
      for (const name of names) declared.set(name, kind);
      return names;
    };
    let names: string[] = [];
    const own: Edit[] = [[whole.start, start, `;__cell.at(${place});`]];
    if (node.type === "ImportDeclaration") {
      names = declare(
        "const",
        node.specifiers.map(({ local }) => local.name),
      );
      imports.push(`__cell.at(${place});${importing(node)}`);
    }
    if (/^(Import|Export).*Declaration/.test(node.type)) own.push([start, end, ""]);
    else if (node.type === "VariableDeclaration") {
      names = declare(node.kind, namesOf(node));
      if (node.kind !== "var") own.push(...assigning(node, program));
    } else if (node.type === "ClassDeclaration" && node.id) {
      names = declare("class", [node.id.name]);
      own.push(insert(start, `${node.id.name} = `), insert(end, ";"));
    } else if (node.type === "FunctionDeclaration" && node.id) {
      // It stays on its lines, inside a function that is called first, and so is hoisted.
      declare("function", [node.id.name]);
      functions.push(`__hoist${place}();`);
      own.push(
        insert(start, `function __hoist${place}() { ${node.id.name} = `),
        [node.id.start, node.id.end, ""],
        insert(end, " }"),
      );
    } else if (node.type === "ExpressionStatement" && place === program.body.length - 1) {
      // In a list, so that a promise is handed over as it is.
      own.push(insert(start, "return [("), [code[end - 1] === ";" ? end - 1 : end, end, ")];"]);
    }
    edits.push(...own);
    return { line: whole.loc?.start.line ?? 1, names };
  });
  return { body: [...imports, ...functions].join("") + edited(code, edits), declared, statements };
}
