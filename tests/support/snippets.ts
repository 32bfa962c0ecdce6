import { compile } from "../../compiler/index.js";
import { deploy, project } from "./contracts.js";

/** Builds many small views as one contract, since a build takes far longer than a call. */
export async function deployViews(views, { before = "", members = "" } = {}) {
  const methods = views.map(
    ({ parameters = "", returns, body }, index) =>
      `@view v${index}(${parameters}): ${returns} { ${body} }`,
  );
  const folder = project(`
import { i128, Option, Result, u128, u256, wrapping } from "pchain-as/assembly";
${before}
@contract export class Views {
${members}
${methods.join("\n")}
}`);
  const contract = await deploy(folder);
  const { warnings } = await compile(folder);
  return { warnings, run: (index, ...args) => contract.view(`v${index}`, ...args) };
}
