// Gives the signatures of a @useContract class bodies that call the other contract.
import { CommonFlags, LiteralKind, NodeKind } from "assemblyscript";
import type { BlockStatement, MethodDeclaration, StringLiteralExpression } from "assemblyscript";
import { isAddress } from "../../runtime/protocol/address.js";
import { signatureProblem } from "../model/declarations.js";
import type { DecoratedClass } from "../model/declarations.js";
import { code, joinCode } from "../sources/parser.js";
import type { Code } from "../sources/parser.js";
import type { Unit } from "../unit.js";
import { addMember, isVoid } from "./members.js";

export function addClientMethods(unit: Unit, target: DecoratedClass): void {
  const { declaration } = target;
  const { text: name, range: origin } = declaration.name;
  const address = fixedAddress(unit, target);
  const signatures = declaration.members.filter((member) => !member.is(CommonFlags.Constructor));
  const base = declaration.extendsType?.range;
  if (base && !/\bExternalContract$/.test(base.toString())) {
    unit.error(base, "A @useContract class can only extend ExternalContract.");
  }
  declaration.flags &= ~(CommonFlags.Ambient | CommonFlags.Declare | CommonFlags.Abstract);
  declaration.extendsType = null;
  declaration.members = [];

  const members = [
    code`private __address: __pchain.Address`,
    code`private __amount: u64`,
    code`constructor(address: __pchain.Address ${address ? `= ${address}` : ""}) {
      this.__address = address;
    }`,
    code`withAmount(amount: u64): ${name} {
      const client = new ${name}(this.__address);
      client.__amount = amount;
      return client;
    }`,
  ];
  for (const member of members) addMember(unit, declaration, origin, member);

  for (const member of signatures) {
    const method = member as MethodDeclaration;
    const problem = problemWith(method, address !== undefined);
    if (problem) unit.error(member.name.range, `A member of a @useContract class ${problem}`);
    else addMember(unit, declaration, member.name.range, clientMethod(method, address));
  }
}

/** The decorator's address as source code. */
function fixedAddress(unit: Unit, { decorator }: DecoratedClass): string | undefined {
  const [argument, extra] = decorator.args ?? [];
  if (!argument) return undefined;
  const isText = argument.isLiteralKind(LiteralKind.String);
  const address = isText && (argument as StringLiteralExpression).value;
  if (isAddress(address) && !extra) return `__pchain.Address.fromString("${address}")`;
  unit.error(
    (extra ?? argument).range,
    "@useContract takes one address as a string literal (43 base64url characters), or nothing.",
  );
  return undefined;
}

function problemWith(method: MethodDeclaration, hasAddress: boolean): string | undefined {
  if (method.kind !== NodeKind.MethodDeclaration) return "must be a method. Remove this field.";
  if ((method.body as BlockStatement | null)?.statements.length) {
    return "is a signature, and its body would never run. Remove the body, and write `declare class`.";
  }
  if (method.is(CommonFlags.Static) && !hasAddress) {
    return 'can be static only if the decorator names an address: @useContract("…").';
  }
  return signatureProblem(method);
}

function clientMethod(method: MethodDeclaration, fixed: string | undefined): Code {
  const name = method.name.text;
  const { parameters, returnType } = method.signature;
  const isStatic = method.is(CommonFlags.Static);
  const declared = parameters.map(({ type }, index) => code`__${index}: ${type}`);
  const put = parameters.map(({ type }, index) => code`__pchain.putArgument<${type}>(__${index});`);
  const send = code`__pchain.sendCall(${isStatic ? 0 : "this.__amount"})`;
  return code`${isStatic ? "static" : ""} ${name}(${joinCode(declared, ", ")}): ${returnType} {
    __pchain.beginCall(${isStatic ? fixed! : "this.__address"}, "${name}", ${parameters.length});
    ${joinCode(put)}
    ${isVoid(returnType) ? send : code`return __pchain.decode<${returnType}>(${send})`};
  }`;
}
