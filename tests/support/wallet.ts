// A stand-in for `window.xpll`, written from ParallelChain's pages on the Xperience provider API. It
// signs and submits by itself, as the extension does, with nothing of `Client`'s sending.
import { EventEmitter } from "node:events";
import { developmentSigner } from "../../runtime/chain/accounts.js";
import { signTransaction } from "../../runtime/protocol/transaction.js";
import { RemoteNode } from "../../runtime/rpc/remote-node.js";

export function walletError(code, message = `Error ${code}`) {
  return Object.assign(new Error(message), { code });
}

function grays(xpll) {
  const [, whole, fraction = ""] = /^(\d+)(?:\.(\d{1,8}))?$/.exec(String(xpll)) ?? [];
  if (whole === undefined) throw walletError(-32602, "Invalid params");
  return BigInt(whole + fraction.padEnd(8, "0"));
}

const EVENTS = ["activeAccountChanged", "lockStateChanged", "networkChanged"];
const TERMS = ["nonce", "gas_limit", "max_base_fee_per_gas", "priority_fee_per_gas"];

export class WalletStandIn extends EventEmitter {
  isXPLL = true;
  /** Every request, and the methods of those that opened a pop-up. */
  requests = [];
  popUps = [];
  /** The hashes of what it signed. */
  signed = [];
  /** What the user does in a pop-up: false declines. It may wait, throw, or edit `params`. */
  onPopUp: (method, params) => unknown = () => true;
  private history = [];

  /**
   * @param url The node that the wallet itself uses.
   * @param options `account` is a development account's name, a signer, or null for none. With
   * `wrapsEvents` an event is `{ type, data }`, and without it the bare value.
   */
  constructor(url, { account = "alice", network = "Development", ...options } = {}) {
    super();
    Object.assign(this, { isPermitted: false, isLocked: false, wrapsEvents: true }, options);
    this.switchNetwork(network, url);
    this.switchAccount(account);
  }

  switchAccount(account) {
    this.signer = typeof account === "string" ? developmentSigner(account) : account;
    if (this.isPermitted) this.announce("activeAccountChanged", this.signer?.address);
  }

  switchNetwork(network, url) {
    Object.assign(this, { network, queries: new RemoteNode(url).queries });
    this.announce("networkChanged", network);
  }

  setLocked(isLocked) {
    this.isLocked = isLocked;
    this.announce("lockStateChanged", isLocked);
  }

  async request({ method, params }) {
    this.requests.push({ method, params });
    if (method === "is_wallet_locked") return this.isLocked;
    if (method === "get_current_network") return this.network;
    const permission = {
      id: "1",
      invoker: "page",
      parent_capability: "xpll_accounts",
      caveats: [],
    };
    if (method === "get_permissions") return this.isPermitted ? [permission] : [];
    if (method === "request_permissions") {
      await this.popUp(method);
      this.isPermitted = true;
      return permission;
    }
    if (!this.isPermitted) throw walletError(4001, "User Rejected Request");
    if (method === "get_active_account") return this.signer?.address;
    if (method === "get_active_account_balance") {
      const digits = `${(await this.queries.account(this.signer.address)).balance}`.padStart(
        9,
        "0",
      );
      return `${digits.slice(0, -8)}.${digits.slice(-8)}`;
    }
    if (method === "get_active_account_latest_transactions") return this.latest(params?.limit ?? 1);
    if (method === "send_token" || method === "call_contract") return this.send(method, params);
    throw walletError(4200, "Unsupported Method");
  }

  /** Puts it in a Playwright page as `window.xpll`. Call this before `page.goto`. */
  async install(page) {
    await page.exposeFunction("askStandIn", (request) =>
      this.request(request).then(
        (result) => ({ result }),
        ({ code, message }) => ({ error: { code, message } }),
      ),
    );
    await page.addInitScript(() => {
      const listeners = [];
      globalThis.emitStandIn = (event, message) =>
        listeners.filter(([name]) => name === event).forEach(([, listener]) => listener(message));
      globalThis.xpll = {
        isXPLL: true,
        async request(request) {
          const { result, error } = await globalThis.askStandIn(request);
          if (error) throw Object.assign(new Error(error.message), error);
          return result;
        },
        on: (event, listener) => listeners.push([event, listener]),
        off(event, listener) {
          const at = listeners.findIndex(([name, it]) => name === event && it === listener);
          if (at >= 0) listeners.splice(at, 1);
        },
      };
    });
    for (const event of EVENTS) {
      const emit = (args) => globalThis.emitStandIn(...args);
      // The page may have closed.
      this.on(event, (message) => page.evaluate(emit, [event, message]).catch(() => {}));
    }
  }

  private announce(type, data) {
    this.emit(type, this.wrapsEvents ? { type, data } : data);
  }

  private async popUp(method, params?) {
    this.popUps.push(method);
    if ((await this.onPopUp(method, params)) === false) {
      throw walletError(4001, "User Rejected Request");
    }
  }

  /** The extension has an indexer for this. The stand-in knows only what it sent itself. */
  private async latest(limit) {
    const found = [];
    for (const { hash, signer, nonce } of this.history.toReversed()) {
      if (found.length === limit) break;
      if (signer !== this.signer.address) continue;
      const { blockHash } = await this.queries.ask("receipt", { transactionHash: hash });
      if (blockHash) found.push({ hash, signer, nonce: `${nonce}`, block_hash: blockHash });
    }
    return found;
  }

  private async send(method, asked) {
    const own = method === "send_token" ? ["recipient", "amount"] : ["address", "method", "args"];
    const isListed = (name) => own.includes(name) || TERMS.includes(name);
    if (!Object.keys(asked).every(isListed)) throw walletError(-32602, "Invalid params");
    const params = structuredClone(asked);
    await this.popUp(method, params);
    const { queries, signer } = this;
    const command =
      method === "send_token"
        ? { kind: "Transfer", recipient: params.recipient, amount: grays(params.amount) }
        : { kind: "Call", target: params.address, method: params.method, arguments: params.args };
    let transaction;
    try {
      const fields = {
        commands: [command],
        nonce: BigInt(params.nonce ?? (await queries.account(signer.address)).nonce),
        gasLimit: BigInt(params.gas_limit ?? 10_000_000),
        maxBaseFeePerGas: BigInt(params.max_base_fee_per_gas ?? 8),
        priorityFeePerGas: BigInt(params.priority_fee_per_gas ?? 0),
      };
      transaction = signTransaction(fields, signer, await queries.protocol());
      this.signed.push(transaction.hash);
      this.history.push(transaction);
      await queries.submit(transaction, await queries.protocol());
    } catch (error) {
      throw walletError(error.name === "RejectedError" ? -32003 : -32603, error.message);
    }
    return transaction.hash;
  }
}
