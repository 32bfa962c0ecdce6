// Callbacks that are passed straight to a method of an array.
import { ScopeLayer } from "./scope.js";

export class CallbacksLayer extends ScopeLayer {}
