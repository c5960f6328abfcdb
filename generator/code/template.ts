import { ts } from "ts-morph";
import { named } from "./nodes.js";
import { literalText } from "./spelling.js";
import type { Code, Entry, Node, Parameter, Primitive, Statement, Type, UnaryOperator } from "./tree.js";
import { isStatement } from "./walk.js";

// Emitters spell their nodes as TypeScript with holes: js`readText(row, ${from}, ${to}, ${field.path})`. Only the
// emitter's own words are parsed, once. What fills a hole becomes a node as it is, and a string becomes a literal.

/** In a list of arguments, entries or statements, an array fills several places and `undefined` none. */
export type Filling = Node | Type | Primitive | readonly Filling[];

const HOLE = /^\$(\d+)$/;
const PARSED = new WeakMap<TemplateStringsArray, ts.SourceFile>();

function parsed(parts: TemplateStringsArray, before: string, after: string): ts.SourceFile {
  let file = PARSED.get(parts);
  if (!file) {
    const text = parts.raw.reduce((sum, part, at) => `${sum}$${at - 1}${part}`);
    file = ts.createSourceFile("template.ts", before + text + after, ts.ScriptTarget.Latest, true);
    if ((file as unknown as { parseDiagnostics: unknown[] }).parseDiagnostics.length > 0) refuse(file);
    PARSED.set(parts, file);
  }
  return file;
}

function refuse(node: ts.Node): never {
  throw new Error(`a template cannot hold this: ${node.getText()}`);
}

function isNode(filling: Filling): filling is Node | Type {
  return typeof filling === "object" && filling !== null && !Array.isArray(filling);
}

const KEYWORDS = new Map<ts.SyntaxKind, Code>([
  [ts.SyntaxKind.TrueKeyword, { kind: "literal", value: true }],
  [ts.SyntaxKind.FalseKeyword, { kind: "literal", value: false }],
  [ts.SyntaxKind.NullKeyword, { kind: "literal", value: null }],
  [ts.SyntaxKind.ThisKeyword, named("this")],
]);

/** Turns the parts of one template into nodes. */
class Filler {
  private readonly fillings: readonly Filling[];

  constructor(fillings: readonly Filling[]) {
    this.fillings = fillings;
  }

  /** What fills a node that is a hole, in an array of one. */
  private hole(node: ts.Node): [Filling] | undefined {
    const at = ts.isIdentifier(node) ? HOLE.exec(node.text)?.[1] : undefined;
    return at === undefined ? undefined : [this.fillings[Number(at)]];
  }

  private many(filling: Filling): Node[] {
    if (Array.isArray(filling)) return (filling as Filling[]).flatMap((each) => this.many(each));
    if (filling === undefined) return [];
    return [isNode(filling) ? (filling as Node) : { kind: "literal", value: filling as Primitive }];
  }

  private list(nodes: readonly ts.Expression[]): Code[] {
    return nodes.flatMap((node) => {
      const hole = this.hole(node);
      return hole ? (this.many(hole[0]) as Code[]) : this.code(node);
    });
  }

  /** A key, which may be any text, or a variable. */
  private word(node: ts.Node): string {
    const [filling] = this.hole(node) ?? [(node as ts.Identifier).text];
    return typeof filling === "string"
      ? filling
      : isNode(filling) && filling.kind === "name"
        ? filling.name
        : refuse(node);
  }

  private variable(node: ts.Node): string {
    return typeof this.hole(node)?.[0] === "string" ? refuse(node) : this.word(node);
  }

  type(node: ts.TypeNode): Type {
    const names: string[] = [];
    let text = "";
    let from = node.getStart();
    const source = node.getSourceFile().text;
    const typeOf = (filling: Filling): Type | undefined =>
      isNode(filling) && filling.kind === "type" ? filling : undefined;
    const visit = (each: ts.Node): void => {
      const hole = this.hole(each);
      if (hole) {
        const filled = typeOf(hole[0]);
        text +=
          source.slice(from, each.getStart()) +
          (filled?.text ?? (isNode(hole[0]) ? refuse(each) : literalText(hole[0] as Primitive)));
        from = each.end;
        names.push(...(filled?.names ?? []));
      } else if (ts.isIdentifier(each) && (ts.isTypeReferenceNode(each.parent) || ts.isTypeQueryNode(each.parent)))
        names.push(each.text);
      ts.forEachChild(each, visit);
    };
    visit(node);
    const isNullable = (each: ts.TypeNode): boolean =>
      ts.isUnionTypeNode(each)
        ? each.types.some(isNullable)
        : ts.isTypeReferenceNode(each)
          ? typeOf(this.hole(each.typeName)?.[0])?.nullable === true
          : /^(null|undefined|unknown)$/.test(each.getText());
    return { kind: "type", text: text + source.slice(from, node.end), names, nullable: isNullable(node) };
  }

  private entries({ properties }: ts.ObjectLiteralExpression): (Entry | Code)[] {
    return properties.flatMap((each): (Entry | Code)[] => {
      if (ts.isSpreadAssignment(each)) return [this.unary("...", each.expression)];
      if (ts.isPropertyAssignment(each))
        return [{ kind: "entry", key: this.word(each.name), value: this.code(each.initializer) }];
      const hole = this.hole(each.name!);
      return hole
        ? (this.many(hole[0]) as Entry[])
        : [{ kind: "entry", key: this.word(each.name!), value: named(this.word(each.name!)) }];
    });
  }

  private unary(operator: UnaryOperator, operand: ts.Expression): Code {
    return { kind: "unary", operator, operand: this.code(operand) };
  }

  parameters(nodes: readonly ts.ParameterDeclaration[]): Parameter[] {
    return nodes.map(({ name, type, initializer }) => ({
      name: this.variable(name),
      type: type && this.type(type),
      fallback: initializer && this.code(initializer),
    }));
  }

  code(node: ts.Expression): Code {
    const hole = this.hole(node);
    if (hole)
      return Array.isArray(hole[0])
        ? refuse(node)
        : ((this.many(hole[0])[0] as Code | undefined) ?? { kind: "literal", value: undefined });
    if (ts.isIdentifier(node))
      return node.text === "undefined" ? { kind: "literal", value: undefined } : named(node.text);
    if (ts.isParenthesizedExpression(node)) return this.code(node.expression);
    if (ts.isStringLiteral(node)) return { kind: "literal", value: node.text };
    if (ts.isNumericLiteral(node)) return { kind: "literal", value: Number(node.text) };
    if (ts.isBigIntLiteral(node)) return { kind: "literal", value: BigInt(node.text.slice(0, -1)) };
    if (ts.isRegularExpressionLiteral(node)) return { kind: "pattern", text: node.text };
    if (ts.isPropertyAccessExpression(node))
      return {
        kind: "member",
        object: this.code(node.expression),
        key: this.word(node.name),
        optional: node.questionDotToken !== undefined,
      };
    if (ts.isElementAccessExpression(node))
      return { kind: "index", object: this.code(node.expression), index: this.code(node.argumentExpression) };
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      return {
        kind: "call",
        callee: typeof this.hole(node.expression)?.[0] === "string" ? refuse(node) : this.code(node.expression),
        types: node.typeArguments?.map((each) => this.type(each)) ?? [],
        operands: this.list(node.arguments ?? []),
        form: ts.isNewExpression(node) ? "new" : node.questionDotToken ? "optional" : "call",
        pure: false,
      };
    }
    if (ts.isPrefixUnaryExpression(node)) return this.unary(ts.tokenToString(node.operator) as "!", node.operand);
    if (ts.isSpreadElement(node)) return this.unary("...", node.expression);
    if (ts.isTypeOfExpression(node)) return this.unary("typeof", node.expression);
    if (ts.isNonNullExpression(node)) return this.unary("non-null", node.expression);
    if (ts.isYieldExpression(node)) return this.unary(node.asteriskToken ? "yield*" : "yield", node.expression!);
    if (ts.isBinaryExpression(node))
      return {
        kind: "binary",
        operator: ts.tokenToString(node.operatorToken.kind)!,
        left: this.code(node.left),
        right: this.code(node.right),
      };
    if (ts.isConditionalExpression(node))
      return {
        kind: "conditional",
        test: this.code(node.condition),
        then: this.code(node.whenTrue),
        otherwise: this.code(node.whenFalse),
      };
    if (ts.isArrayLiteralExpression(node)) return { kind: "array", items: this.list(node.elements) };
    if (ts.isObjectLiteralExpression(node)) return { kind: "object", entries: this.entries(node), tall: false };
    if (ts.isAsExpression(node)) return { kind: "cast", value: this.code(node.expression), type: this.type(node.type) };
    if (ts.isArrowFunction(node)) {
      const body: Statement[] = ts.isBlock(node.body)
        ? this.statements(node.body)
        : [{ kind: "return", value: this.code(node.body) }];
      return {
        kind: "arrow",
        parameters: this.parameters(node.parameters),
        returns: node.type && this.type(node.type),
        body,
      };
    }
    return KEYWORDS.get(node.kind) ?? refuse(node);
  }

  private declaration({ declarations, flags }: ts.VariableDeclarationList): Statement {
    const { name, type, initializer } = declarations[0]!;
    const parts = ts.isIdentifier(name) ? [name] : name.elements.map((each) => (each as ts.BindingElement).name);
    return {
      kind: "declare",
      mutable: (flags & ts.NodeFlags.Const) === 0,
      form: ts.isIdentifier(name) ? "name" : ts.isArrayBindingPattern(name) ? "array" : "object",
      names: parts.flatMap((part) => {
        const filling = this.hole(part)?.[0];
        return Array.isArray(filling) ? (filling as { name: string }[]).map((each) => each.name) : this.variable(part);
      }),
      type: type && this.type(type),
      value: initializer && this.code(initializer),
    };
  }

  statements(node: ts.Statement | undefined): Statement[] {
    if (!node) return [];
    if (ts.isBlock(node)) return node.statements.flatMap((each) => this.statements(each));
    if (ts.isExpressionStatement(node)) {
      const hole = this.hole(node.expression);
      const nodes = hole ? this.many(hole[0]) : [this.code(node.expression)];
      return nodes.map((each) => (isStatement(each) ? each : { kind: "run", value: each as Code }));
    }
    if (ts.isVariableStatement(node)) return [this.declaration(node.declarationList)];
    if (ts.isReturnStatement(node)) return [{ kind: "return", value: node.expression && this.code(node.expression) }];
    if (ts.isBreakStatement(node)) return [{ kind: "break" }];
    if (ts.isIfStatement(node))
      return [
        {
          kind: "if",
          test: this.code(node.expression),
          then: this.statements(node.thenStatement),
          otherwise: this.statements(node.elseStatement),
        },
      ];
    if (!ts.isIterationStatement(node, false)) refuse(node);
    const body = this.statements(node.statement);
    if (ts.isWhileStatement(node))
      return [{ kind: "loop", start: undefined, test: this.code(node.expression), step: undefined, body }];
    if (ts.isForOfStatement(node)) {
      const { name } = (node.initializer as ts.VariableDeclarationList).declarations[0]!;
      return [{ kind: "each", name: this.variable(name), items: this.code(node.expression), body }];
    }
    if (!ts.isForStatement(node)) refuse(node);
    const start = this.declaration(node.initializer as ts.VariableDeclarationList);
    return [
      {
        kind: "loop",
        start,
        test: this.code(node.condition!),
        step: node.incrementor && this.code(node.incrementor),
        body,
      },
    ];
  }
}

function bodyOf(parts: TemplateStringsArray, before: string, after: string): ts.FunctionDeclaration {
  return parsed(parts, `function* template(${before}`, `${after}}`).statements[0] as ts.FunctionDeclaration;
}

/** An expression. */
export function js(parts: TemplateStringsArray, ...fillings: Filling[]): Code {
  const [only] = bodyOf(parts, ") { (", ")").body!.statements;
  return new Filler(fillings).code((only as ts.ExpressionStatement).expression);
}

/** Statements. */
export function block(parts: TemplateStringsArray, ...fillings: Filling[]): Statement[] {
  return new Filler(fillings).statements(bodyOf(parts, ") {", "\n").body);
}

/** The parameters of a function. */
export function signature(parts: TemplateStringsArray, ...fillings: Filling[]): Parameter[] {
  return new Filler(fillings).parameters(bodyOf(parts, "", ") {").parameters);
}

/** A type. A hole takes another type, or a value for its literal type. */
export function typeOf(parts: TemplateStringsArray, ...fillings: (Type | Primitive)[]): Type {
  return new Filler(fillings).type(bodyOf(parts, "): ", " {").type!);
}
