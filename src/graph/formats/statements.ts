// The grammar that DAGitty and Graphviz share: `type [name] { a [key=value]; a -> b <- {c d} }`.
import { InputError } from "../../base/errors.ts";
import { quote } from "./names.ts";

const DEEPEST_GROUP = 50;
const TOKEN =
  /(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)+|(?<arrow><->|<-@|@->|@-@|@--|--@|->|<-|--)(?![->])|(?<sign>[{}[\]=,;])|"(?<quoted>(?:\\"|[^"])*)"|(?<bare>-?[\p{L}\p{M}\p{N}_.]+)/uy;
/** A longer piece is no name, and would overflow the regular expression's stack. */
const LONGEST_TOKEN = 100_000;
/** DAGitty itself reads "a o-> b" as the nodes "a" and "o" and an edge from "o", without a word. */
const CIRCLE_AS_LETTER = /^\S o-[->o]|^[<-]-o [^-<@};\s]/;

export type Attributes = ReadonlyMap<string, string>;

interface StatementListener {
  node(name: string, attributes: Attributes): void;
  edge(from: string, arrow: string, to: string, attributes: Attributes): void;
  /** For `graph […]`, `node […]` and the like: true when the word is a keyword, and so no node. */
  defaults(keyword: string, attributes: Attributes, nested: boolean): boolean;
}

interface Token {
  kind: "arrow" | "sign" | "quoted" | "bare";
  text: string;
  at: number;
}

function refusal(source: string, at: number, problem: string): InputError {
  const line = source.slice(0, at).split("\n").length;
  return new InputError(`Line ${line} of the graph, at ${quote(source.slice(at, at + 30).split("\n")[0])}: ${problem}`);
}

function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < source.length; ) {
    TOKEN.lastIndex = 0;
    const match = TOKEN.exec(source.slice(at, at + LONGEST_TOKEN));
    const { arrow, sign, quoted, bare } = match?.groups ?? {};
    const joinsName = bare?.[0] === "-" && tokens.at(-1)?.kind === "bare" && /\S/.test(source[at - 1]);
    if (!match || joinsName) {
      throw refusal(source, at, "put such a name in double quotes, and write edges as ->, <->, --, @-> or @-@.");
    }
    if (bare === "o" && CIRCLE_AS_LETTER.test(source.slice(Math.max(0, at - 2), at + 4))) {
      throw refusal(source, at, 'a circle is written @ here, as in @->. If "o" is a node, put it in double quotes.');
    }
    if (arrow) tokens.push({ kind: "arrow", text: arrow, at });
    else if (sign) tokens.push({ kind: "sign", text: sign, at });
    else if (bare) tokens.push({ kind: "bare", text: bare, at });
    else if (quoted !== undefined) tokens.push({ kind: "quoted", text: quoted.replaceAll('\\"', '"'), at });
    at += match[0].length;
  }
  return tokens;
}

/** Tells the listener of each node and edge, and returns the first word of the heading, if there is one. */
export function readStatements(source: string, listener: StatementListener): string | undefined {
  const tokens = tokensOf(source);
  let next = 0;
  const sees = (sign: string, index = next): boolean => tokens[index]?.kind === "sign" && tokens[index].text === sign;
  const takes = (sign: string): boolean => sees(sign) && ++next > 0;
  const isName = (index: number): boolean => ["bare", "quoted"].includes(tokens[index]?.kind);
  const expected = (what: string): InputError =>
    next < tokens.length
      ? refusal(source, tokens[next].at, `expected ${what}.`)
      : new InputError(`The graph's text ends where ${what} should follow. It may be cut off.`);

  function name(): string {
    if (!isName(next)) throw expected("a name");
    return tokens[next++].text;
  }

  function attributes(): Attributes {
    const found = new Map<string, string>();
    while (takes("[")) {
      while (!takes("]")) {
        if (!takes(",") && !takes(";")) found.set(name(), takes("=") ? name() : "");
      }
    }
    return found;
  }

  function operand(depth: number): string[] {
    if (takes("{")) return block(depth + 1);
    const node = name();
    listener.node(node, new Map());
    return [node];
  }

  /** Returns the nodes that the statement names, since an edge to a group goes to all of them. */
  function statement(depth: number): string[] {
    if (isName(next) && sees("=", next + 1)) {
      next += 2;
      name();
      return [];
    }
    if (isName(next) && sees("[", next + 1)) {
      const { kind, text } = tokens[next++];
      const found = attributes();
      if (kind === "bare" && listener.defaults(text, found, depth > 0)) return [];
      listener.node(text, found);
      return [text];
    }
    const groups = [operand(depth)];
    const arrows: string[] = [];
    while (tokens[next]?.kind === "arrow") {
      arrows.push(tokens[next++].text);
      groups.push(operand(depth));
    }
    const found = attributes();
    for (const [index, arrow] of arrows.entries()) {
      for (const from of groups[index]) for (const to of groups[index + 1]) listener.edge(from, arrow, to, found);
    }
    return groups.flat();
  }

  function block(depth: number, closed = true): string[] {
    if (depth > DEEPEST_GROUP) throw new InputError(`The graph nests braces over ${DEEPEST_GROUP} deep.`);
    const nodes = new Set<string>();
    while (closed ? !takes("}") : next < tokens.length) {
      if (next === tokens.length) throw expected('"}"');
      if (!takes(";")) for (const node of statement(depth)) nodes.add(node);
    }
    return [...nodes];
  }

  if (/^strict$/i.test(tokens[0]?.text)) next++;
  const type = tokens[next]?.text.toLowerCase();
  const brace = [next + 1, next + 2].find((index) => isName(index - 1) && sees("{", index));
  if (brace === undefined || !/^(dag|pdag|mag|pag|graph|digraph)$/.test(type)) {
    next = 0;
    block(0, false);
    return undefined;
  }
  next = brace + 1;
  block(0);
  if (next < tokens.length) throw expected("nothing after the closing brace");
  return type;
}

/** "x,y" as a point, if it is one. */
export function pointOf(text = ""): { x: number; y: number } | undefined {
  const [x, y] = text.split(",").map(Number.parseFloat);
  return Number.isFinite(x) && Number.isFinite(y) ? { x, y } : undefined;
}

export function quoted(name: string): string {
  return `"${name.replaceAll('"', '\\"')}"`;
}
