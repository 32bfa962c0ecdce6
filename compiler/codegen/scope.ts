// Names and members mean what they mean in TypeScript.
import { ContainersLayer } from "./containers.js";

export class ScopeLayer extends ContainersLayer {}
