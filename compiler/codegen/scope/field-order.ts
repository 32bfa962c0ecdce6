// Which fields of an object can be read before they have their values.
import { CommonFlags, NodeKind, Token, Type } from "assemblyscript";
import type { BinaryExpression, Class, Node } from "assemblyscript";
import type { Property, PropertyAccessExpression } from "assemblyscript";
import { fieldNamed, lineageOf, ownFields } from "../../model/classes.js";
import { codeIn, descendantsOf } from "../../sources/tree.js";

/** Each `this.field` in an initialiser, where the field gets its value later. */
export function earlyFieldReads(instance: Class): PropertyAccessExpression[] {
  const fields = ownFields(instance);
  const body = instance.prototype.constructorPrototype?.bodyNode;
  const assigned = (body ? assignedIn(body) : []).map(({ property }) => property.text);
  return fields.flatMap(({ initializerNode }, position) => {
    if (!initializerNode) return [];
    const unready = fields
      .filter(
        ({ name, prototype }) => !fieldNamed(instance.base, name) && prototype.parameterIndex < 0,
      )
      .filter((field) =>
        field.initializerNode ? fields.indexOf(field) >= position : assigned.includes(field.name),
      )
      .map(({ name }) => name);
    const targets = assignedIn(initializerNode);
    return descendantsOf(initializerNode)
      .filter(isOnThis)
      .filter((access) => unready.includes(access.property.text) && !targets.includes(access));
  });
}

/** Whether other code gets hold of the object while this field of it is still waiting. */
export function isExposedEarly(field: Property): boolean {
  const { type, initializerNode, prototype, name } = field;
  const instance = field.parent as Class;
  const isParameter = prototype.parameterIndex >= 0;
  // JavaScript's `undefined` passes for false and for null, and a number with no value is zero.
  const mayBeZero = type === Type.bool || type.isNullableReference;
  const getsValue = initializerNode || isParameter || type.isReference;
  // AssemblyScript checks a field with `!` itself.
  if (field.is(CommonFlags.DefinitelyAssigned)) return false;
  if (mayBeZero || !getsValue || fieldNamed(instance.base, name)) return false;

  const fields = ownFields(instance);
  const end = isParameter ? 0 : initializerNode ? fields.indexOf(field) + 1 : fields.length;
  const bases = lineageOf(instance.base);
  const earlier = [
    ...bases.map((base) => base.prototype.constructorPrototype?.bodyNode),
    ...[...bases.flatMap(ownFields), ...fields.slice(0, end)].map((one) => one.initializerNode),
  ];
  return earlier.some((code) => code && exposesThis(code, instance));
}

/** Whether `node` does more with the object than to use its fields. */
function exposesThis(node: Node, instance: Class): boolean {
  if (isOnThis(node)) return !fieldNamed(instance, node.property.text);
  if (node.kind === NodeKind.This || node.isAccessOnSuper) return true;
  return codeIn(node).some((child) => exposesThis(child, instance));
}

function assignedIn(code: Node): PropertyAccessExpression[] {
  return descendantsOf(code)
    .filter((node): node is BinaryExpression => node.kind === NodeKind.Binary)
    .filter(({ operator }) => operator === Token.Equals)
    .map(({ left }) => left)
    .filter(isOnThis);
}

function isOnThis(node: Node): node is PropertyAccessExpression {
  return node.kind === NodeKind.PropertyAccess && node.isAccessOnThis;
}
