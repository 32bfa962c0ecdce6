// The path and the Borsh of each RPC.
import type { Deposit } from "../chain/staking.js";
import { blockCodecs, type ByProtocol, headerCodecs, receiptCodecs } from "../protocol/block.js";
import * as c from "../protocol/codec.js";
import { argumentsCodec } from "../protocol/command.js";
import { type Outcome, outcomeV1Codec, outcomeV2Codec } from "../protocol/receipt.js";
import { stakeCodec } from "../protocol/staking.js";
import { type Protocol, transactionCodec } from "../protocol/transaction.js";
import type { Pool } from "../state/network-account.js";
import { SUBMIT_ERRORS } from "./messages.js";
import type * as m from "./messages.js";

/** The header that carries a reply's `reason`, percent-encoded. The Borsh has no place for it. */
export const REASON_HEADER = "pchain-reason";

/** What a development node answers to `GET /`. Clients know one by it, so it must not change. */
export const DEVELOPMENT_GREETING = "A pchain-as development node.";

/** A block's gas pays for no larger transaction, at 30 a byte. */
export const MAX_TRANSACTION_BYTES = 8 * 2 ** 20;

export interface Route<Name extends m.RpcName> {
  request: c.Codec<m.Requests[Name]>;
  response: c.Codec<m.Responses[Name]>;
}

const hash = c.address;
const protocolTag = c.oneOf<Protocol>("a protocol", ["v1", "v2"]);

/** A `/v2` route puts the value's protocol before it. */
function versioned<T>(route: Protocol, codecs: ByProtocol<T>): c.Codec<m.Versioned<T>> {
  return {
    read(reader) {
      const protocol = route === "v1" ? "v1" : protocolTag.read(reader);
      return { protocol, value: codecs[protocol].read(reader) };
    },
    write(writer, { protocol, value }) {
      if (route === "v2") protocolTag.write(writer, protocol);
      codecs[protocol].write(writer, value);
    },
  };
}

const counters = { nonce: c.u64, balance: c.u64 };
const contractFacts = { cbiVersion: c.option(c.u32), storageHash: c.option(hash) };
type Account<Kind> = m.AccountState & { kind: Kind };
const account: c.Codec<m.AccountState> = c.union<
  Account<"WithContract"> | Account<"WithoutContract">
>("an account", {
  WithContract: c.struct<Omit<m.AccountState, "kind">>({
    ...counters,
    contract: c.option(c.bytes),
    ...contractFacts,
  }),
  WithoutContract: c.struct<Omit<m.AccountState, "kind" | "contract">>({
    ...counters,
    ...contractFacts,
  }),
});

const snapshot = c.struct<m.StateSnapshot>({
  accounts: c.array(c.struct({ address: c.address, account })),
  storage: c.array(
    c.struct({ address: c.address, tuples: c.array(c.struct({ key: c.bytes, value: c.bytes })) }),
  ),
  blockHash: hash,
});

const stateResults: ByProtocol<m.Responses["state"]["result"]> = {
  v1: {
    read: (reader) => ({ kind: "Ok", ...snapshot.read(reader) }),
    write: (writer, result) => snapshot.write(writer, result as m.StateSnapshot),
  },
  v2: c.union("a result", { Ok: snapshot, KeyTooLong: c.struct({}) }),
};

const poolFields = {
  operator: c.address,
  power: c.u64,
  commissionRate: c.u8,
  operatorStake: c.option(stakeCodec),
};
const barePool = c.struct<m.BarePool>(poolFields);
const fullPool = c.struct<Pool>({ ...poolFields, delegatedStakes: c.array(stakeCodec) });

const poolAnswer = c.union<m.PoolAnswer>("a pool", {
  WithStakes: c.struct({ pool: fullPool }),
  WithoutStakes: c.struct({ pool: barePool }),
});

const validatorSet = c.union<m.ValidatorSet>("a validator set", {
  WithDelegators: c.struct({ pools: c.array(fullPool) }),
  WithoutDelegators: c.struct({ pools: c.array(barePool) }),
});

const deposit = c.struct<Deposit>({ owner: c.address, balance: c.u64, autoStakeRewards: c.bool });
const position = { operator: c.address, owner: c.address };
const positions = c.struct({ positions: c.array(c.struct(position)) });
const setRequest = c.struct<m.SetRequest>({ isWanted: c.bool, withDelegators: c.bool });
const place = { blockHash: c.option(hash), position: c.option(c.u32) };
const byBlock = c.struct({ blockHash: hash });
const byTransaction = c.struct({ transactionHash: hash });

function routesOf(route: Protocol): { [Name in m.RpcName]: Route<Name> } {
  const transaction = versioned(route, { v1: transactionCodec, v2: transactionCodec });
  const receipt = c.option(versioned(route, receiptCodecs));
  const error = c.option(c.oneOf<m.SubmitError>("an error", SUBMIT_ERRORS[route]));
  const outcome = versioned<Outcome>(route, { v1: outcomeV1Codec, v2: outcomeV2Codec });
  return {
    submit_transaction: { request: c.struct({ transaction }), response: c.struct({ error }) },
    transaction: {
      request: c.struct({ transactionHash: hash, includeReceipt: c.bool }),
      response: c.struct({ transaction: c.option(transaction), receipt, ...place }),
    },
    transaction_position: {
      request: byTransaction,
      response: c.struct({ transactionHash: c.option(hash), ...place }),
    },
    receipt: {
      request: byTransaction,
      response: c.struct({ transactionHash: hash, receipt, ...place }),
    },
    block: {
      request: byBlock,
      response: c.struct({ block: c.option(versioned(route, blockCodecs)) }),
    },
    block_header: {
      request: byBlock,
      response: c.struct({ header: c.option(versioned(route, headerCodecs)) }),
    },
    block_height_by_hash: {
      request: byBlock,
      response: c.struct({ blockHash: hash, height: c.option(c.u64) }),
    },
    block_hash_by_height: {
      request: c.struct({ height: c.u64 }),
      response: c.struct({ height: c.u64, blockHash: c.option(hash) }),
    },
    highest_committed_block: {
      request: c.struct({}),
      response: c.struct({ blockHash: c.option(hash) }),
    },
    state: {
      request: c.struct({
        accounts: c.array(c.address),
        includeContract: c.bool,
        storageKeys: c.array(c.struct({ address: c.address, keys: c.array(c.bytes) })),
      }),
      response: c.struct({ result: stateResults[route] }),
    },
    validator_sets: {
      request: c.struct({ previous: setRequest, current: setRequest, next: setRequest }),
      response: c.struct({
        previous: c.option(c.struct<{ set?: m.ValidatorSet }>({ set: c.option(validatorSet) })),
        current: c.option(validatorSet),
        next: c.option(validatorSet),
        blockHash: hash,
      }),
    },
    pools: {
      request: c.struct({ operators: c.array(c.address), includeStakes: c.bool }),
      response: c.struct<m.Responses["pools"]>({
        pools: c.array(c.struct({ operator: c.address, answer: c.option(poolAnswer) })),
        blockHash: hash,
      }),
    },
    deposits: {
      request: positions,
      response: c.struct<m.Responses["deposits"]>({
        deposits: c.array(c.struct({ ...position, deposit: c.option(deposit) })),
        blockHash: hash,
      }),
    },
    stakes: {
      request: positions,
      response: c.struct<m.Responses["stakes"]>({
        stakes: c.array(c.struct({ ...position, stake: c.option(stakeCodec) })),
        blockHash: hash,
      }),
    },
    view: {
      request: c.struct({
        target: c.address,
        method: c.bytes,
        arguments: c.option(argumentsCodec),
      }),
      response: c.struct({ outcome }),
    },
  };
}

export const ROUTES = { v1: routesOf("v1"), v2: routesOf("v2") };

const WITH_V2: readonly m.RpcName[] = [
  "submit_transaction",
  "transaction",
  "receipt",
  "block",
  "block_header",
  "state",
  "view",
];

/** The other RPCs have one path for both protocols. */
export function pathOf(name: m.RpcName, route: Protocol): string {
  return route === "v2" && WITH_V2.includes(name) ? `/${name}/v2` : `/${name}`;
}
