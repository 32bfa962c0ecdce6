// Names the TypeScript that the parser cannot read, where the parser meets it, and says what to write.
// What it can read is refused only if it is compiled: see hints.ts.
import type {
  ClassDeclaration,
  CommonFlags,
  DecoratorNode,
  Expression,
  NamespaceDeclaration,
  Node,
  ParameterNode,
  Precedence,
  Statement,
  Tokenizer,
  TypeNode,
  VariableDeclaration,
} from "assemblyscript";
import { bracketEnd, itemStarts, sees, tokenStart } from "./lookahead.js";
import { RecoveringParser } from "./recovery.js";

/** What the next tokens look like, and what to say about them. */
type Rule = [pattern: RegExp, message: string];

const ASYNC =
  "There is no async or await. Every call returns its result at once, also a call of another contract.";
const GENERATOR = "There are no generators. Return an array.";
const DESTRUCTURING = "There is no destructuring. Read each part by itself: `const a = pair.a`.";
const PRIVATE = "There are no #private names. Write `private name`.";

const UNCLOSED: Rule = [/$/y, "The file ends inside a block. A } is missing, here or higher up."];

const STATEMENTS: Rule[] = [
  UNCLOSED,
  [
    /(?!default\b)[\p{ID_Start}_$][\p{ID_Continue}$]*\s*:/uy,
    "There are no labels. To leave an outer loop, set a flag, or move the loops into a function and return.",
  ],
  [/(export\s+)?async\b|for\s+await\b/y, ASYNC],
  [/(export\s+)?function\s*\*/y, GENERATOR],
  [
    /for\s*\(\s*(const|let|var)\s+[\w$]+\s+in\b/y,
    "There is no for … in. Use for … of on an array or on a map's keys(), or count with an index.",
  ],
  [/debugger\b/y, "There is no debugger statement. Use console.log."],
  [/export\s*\*\s*as\b/y, "There is no `export * as`. Export the names, or `export * from`."],
];

const INNER_STATEMENTS: Rule[] = [
  [/@\w+/y, "A decorator cannot be inside a function. Is a } missing higher up?"],
  [
    /((const\s+)?enum|interface|abstract\s+class)(?=\s+[\w$]+[^;\n]*\{)|function\s+[\w$]+(?=\s*<)/y,
    "This cannot be declared inside a function. Move it to the top level of the file.",
  ],
];

const MODIFIERS = String.raw`(@\w+\s+)*((public|private|protected|static|override|readonly)\s+)*`;
const member = (rest: string): RegExp => new RegExp(MODIFIERS + rest, "y");

const MEMBERS: Rule[] = [
  UNCLOSED,
  [member(String.raw`async[ \t]+[\w$*]`), ASYNC],
  [member(String.raw`\*`), GENERATOR],
  [member(String.raw`([gs]et\s+)?#\w+`), PRIVATE],
  [
    member(String.raw`[\w$]+\?`),
    "There are no optional members. Give a field the type `T | null` or Option<T>, and an initialiser.",
  ],
  [member(String.raw`\[(?!key\b)`), "There are no index signatures or computed names. Use a Map."],
  [/static\s*\{/y, "There are no static blocks. Give each static field an initialiser."],
];

const EXPRESSIONS: Rule[] = [
  [/(async|await)\b/y, ASYNC],
  [/function\s*\*/y, GENERATOR],
  [/#\w+/y, PRIVATE],
  [/import\b/y, "There is no dynamic import. Import at the top of the file."],
  [/\d\w*n\b/y, "Integers have no n suffix. Give the variable a type such as u64."],
  [/void\s+\d/y, "There is no undefined, and so no `void` value. Use null, or an Option."],
  [
    /<\w+(,|\s+extends\b)|<(\w+)>\(\w+\s*:\s*\2\b/y,
    "An arrow function cannot be generic. Declare a function at the top level of the file.",
  ],
];

/** The parser takes these for a shorter operator, and meets their rest in place of an operand. */
const OPERATOR_RESTS: Rule[] = [
  [/(?<=\?)\.(?!\d)/y, "There is no ?. operator. Test for null: `a ? a.b : fallback`."],
  [
    /(?<=\?)\?/y,
    "There is no ?? operator. Test for null: `a != null ? a : fallback`. An Option has unwrapOr(fallback).",
  ],
  [/(?<=\|\||&&)=/y, "There is no ||= or &&=. Use an if."],
];

const PROPERTIES: Rule[] = [
  [/\.\.\./y, "There is no spread. Name each field."],
  [/\[.*\]\s*:/y, "There are no computed names. Use a Map."],
  [/[\w$]+\s*\(.*\)\s*[:{]/y, "An object literal cannot have methods. Declare a class."],
];

const AFTER_EXPRESSIONS: Rule[] = [
  [/(?<!\n\s*)satisfies\b/y, "There is no `satisfies`. Give the variable that type instead."],
];

const TYPES: Rule[] = [
  [
    /\[/y,
    "There are no tuples. Use a class with a field for each part, with @borsh on it to store or pass it.",
  ],
  [
    /\{/y,
    "There are no object types. Declare a class, with @borsh on it to store or pass it, or use a Map.",
  ],
  [
    /(keyof|typeof|infer|unique)\s+[\w$]/y,
    "Types cannot be computed with keyof, typeof or infer. Write the type out.",
  ],
  [/new\s*\(/y, "There are no constructor types. Pass a function that makes the object."],
  [
    /[\w$]+ +is +\w|asserts\s+\w/y,
    "There are no type predicates. Return a bool, and cast with `as`.",
  ],
  [/[\w$]+\[["']/y, "A type cannot be indexed. Write the field's type out."],
];

const AFTER_ALIASES: Rule[] = [
  [/&/y, "There are no intersection types. Declare a class that has all the fields."],
  [/extends\b/y, "There are no conditional types. Write the type out."],
];

export class RefusingParser extends RecoveringParser {
  override parseTopLevelStatement(
    tokens: Tokenizer,
    namespace?: NamespaceDeclaration | null,
  ): Statement | null {
    const parse = (): Statement | null => {
      this.check(tokens, STATEMENTS);
      return super.parseTopLevelStatement(tokens, namespace);
    };
    return this.recoveringStatement(tokens, parse, !namespace);
  }

  override parseStatement(tokens: Tokenizer, topLevel?: boolean): Statement | null {
    return this.recoveringStatement(tokens, () => {
      this.check(tokens, STATEMENTS);
      this.check(tokens, INNER_STATEMENTS);
      return super.parseStatement(tokens, topLevel);
    });
  }

  override parseClassMember(tokens: Tokenizer, parent: ClassDeclaration): Node | null {
    return this.recoveringMember(tokens, () => {
      this.check(tokens, MEMBERS);
      return super.parseClassMember(tokens, parent);
    });
  }

  override parseVariableDeclaration(
    ...args: [Tokenizer, CommonFlags, DecoratorNode[] | null, boolean?]
  ): VariableDeclaration | null {
    this.check(args[0], [[/[[{]/y, DESTRUCTURING]]);
    return super.parseVariableDeclaration(...args);
  }

  override parseParameter(tokens: Tokenizer, isConstructor?: boolean): ParameterNode | null {
    this.check(tokens, [[/[[{]/y, DESTRUCTURING]]);
    return super.parseParameter(tokens, isConstructor);
  }

  override parseTypeDeclaration(
    ...args: Parameters<RecoveringParser["parseTypeDeclaration"]>
  ): ReturnType<RecoveringParser["parseTypeDeclaration"]> {
    const alias = super.parseTypeDeclaration(...args);
    this.check(args[0], AFTER_ALIASES);
    return alias;
  }

  override parseType(tokens: Tokenizer, parenthesized?: boolean, quiet?: boolean): TypeNode | null {
    if (!quiet) this.check(tokens, TYPES);
    return super.parseType(tokens, parenthesized, quiet);
  }

  override parseExpression(tokens: Tokenizer, precedence?: Precedence): Expression | null {
    const expression = super.parseExpression(tokens, precedence);
    this.check(tokens, AFTER_EXPRESSIONS);
    return expression;
  }

  override parseExpressionStart(tokens: Tokenizer): Expression | null {
    if (!this.isAuthored) return super.parseExpressionStart(tokens);
    this.check(tokens, OPERATOR_RESTS);
    this.check(tokens, EXPRESSIONS);
    if (
      sees(tokens, /\((\s*[\w$]+\s*,)*\s*[[{]/y) &&
      sees(tokens, /(:[\w\s<>[\]]+)?=>/y, bracketEnd(tokens))
    ) {
      this.check(tokens, [[/\(/y, DESTRUCTURING]]);
    }
    const properties = sees(tokens, /\{/y) ? itemStarts(tokens) : [];
    for (const position of properties) this.check(tokens, PROPERTIES, position);
    return super.parseExpressionStart(tokens);
  }

  /** Refuses what comes next, if a rule knows it. */
  private check(tokens: Tokenizer, rules: Rule[], position = tokens.pos): void {
    if (!this.isAuthored) return;
    for (const [pattern, message] of rules) {
      const end = sees(tokens, pattern, position);
      if (end) this.refuse(tokens.range(tokenStart(tokens.source.text, position), end), message);
    }
  }
}
