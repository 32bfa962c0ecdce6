// What the page's routes answer, as JSON. The page and the server ship together, so this is no
// public format. Text is printable, but for the lines of docs. A u64 is a string of digits.

/** An account. */
export interface Ref {
  address: string;
  name?: string;
  isContract?: boolean;
  /** The name is only that of its class, which its ABI chose and others may share. */
  isClass?: boolean;
}

/** Text in which accounts are links. */
export type Text = (string | Ref)[];

export type Labelled = [label: string, text: Text];

export type ExitCode = "Success" | "Failed" | "GasExhausted" | "NotExecuted";

/** `next` is the `from` of the following page. */
export interface Page<Row> {
  rows: Row[];
  total?: number;
  next?: string;
}

export interface Status {
  /** Changes whenever anything that a page shows may have. */
  version: string;
  /** Changes when a name does. */
  names: string;
  protocol: string;
  height: string;
  fork?: { origin?: string; height: string; hasMoved: boolean };
}

export interface BlockRow {
  height: string;
  hash: string;
  timestamp: number;
  /** Absent for the block from which a fork starts: only its header is copied. */
  transactions?: number;
  gas: string;
}

export interface TransactionRow {
  hash: string;
  status: ExitCode | "Waiting";
  signer: Ref;
  summary: Text;
  commands: number;
  height?: string;
  timestamp?: number;
  gas?: string;
}

export interface Overview {
  /** Absent on a fork that cannot fetch it. */
  epoch?: string;
  baseFee: string;
  contracts: number;
  blocks: Page<BlockRow>;
  transactions: Page<TransactionRow>;
  waiting: Page<TransactionRow>;
}

export interface BlockDetail extends BlockRow {
  previous?: string;
  following?: string;
  proposer: Ref;
  baseFee: string;
  gasLimit: string;
  hashes: [label: string, hash: string][];
  list: Page<TransactionRow>;
}

export interface LogView {
  /** Absent where it is not certain. */
  emitter?: Ref;
  /** Set if it reads as an event. */
  name?: string;
  fields: Labelled[];
}

export interface Failure {
  reason: string;
  stack: { name: string; place: string }[];
  source?: { file: string; line: number; column: number; first: number; lines: string[] };
  isSourceChanged?: boolean;
}

export interface CommandView {
  position: number;
  title: Text;
  exitCode?: ExitCode;
  gas?: string;
  fields: Labelled[];
  result?: Text;
  logs: Page<LogView>;
}

export interface TransactionDetail extends TransactionRow {
  nonce: string;
  isUnsigned: boolean;
  gasLimit: string;
  baseFee?: string;
  maxBaseFee: string;
  priorityFee: string;
  fee?: string;
  /** The gas that no command used. */
  inclusionGas?: string;
  /** Why it waits, or why it has no trace. */
  note?: string;
  /** Whether running it again gave the stored receipt. */
  isReplayed: boolean;
  failure?: Failure;
  prints: string[];
  list: Page<CommandView>;
}

export interface TraceRow {
  kind: "command" | "call" | "read" | "write" | "log" | "event" | "transfer" | "return" | "error";
  depth: number;
  text: Text;
  gas?: number;
}

export interface FlameFrame {
  name: string;
  kind: string;
  gas: number;
  width: number;
  children: FlameFrame[];
}

export interface GasProfile {
  gas: number;
  categories: { kind: string; name: string; gas: number }[];
  deployed: FlameFrame;
  bySource?: FlameFrame;
}

export interface AccountRow {
  account: Ref;
  balance: string;
  nonce: string;
  contract?: { type?: string; size: number };
}

export interface Field {
  name: string;
  type: string;
  docs?: string;
}

export interface MethodView {
  /** Its place in the ABI, since its name may have been cut or escaped. */
  index: number;
  name: string;
  kind: "call" | "view" | "init";
  parameters: (Field & { hint: string; choices?: string[] })[];
  returns?: string;
  isPayable: boolean;
  docs?: string;
}

export interface AccountDetail extends AccountRow {
  docs?: string;
  transactions: number;
  hasPool: boolean;
}

export interface Methods {
  methods: Page<MethodView>;
  senders: Ref[];
}

export interface CodeDetail {
  hash: string;
  size: number;
  deployGas: number;
  loadGas: number;
  parts: { name: string; bytes: number }[];
  events: string[];
  /** The first bytes, in hexadecimal. */
  start: string;
}

export interface Entry {
  key: Text;
  /** Absent if nothing is stored. */
  value?: Text;
  /** Set for a collection inside this one: its key, for the `path` of its page. */
  step?: string;
}

export interface Collection extends Page<Entry> {
  title: Text;
  type: string;
  keyType: string;
  /** On a fork, keys that only the origin holds cannot be listed. */
  isPartial: boolean;
}

export interface StoredField extends Field {
  index: number;
  value?: Text;
  collection?: Collection;
}

export interface DepositRow {
  operator: Ref;
  owner: Ref;
  balance: string;
  stake: string;
  autoStakes: boolean;
}

export interface PoolRow {
  operator: Ref;
  power: string;
  commission: number;
  stakes: number;
  isValidator: boolean;
  isNext: boolean;
}

export interface Staking {
  epoch: string;
  pools: Page<PoolRow>;
}

export interface PoolDetail extends PoolRow {
  deposits: Page<DepositRow>;
}

export interface Match {
  kind: "block" | "tx" | "address";
  id: string;
  account?: Ref;
  isExact: boolean;
}

export interface CallRequest {
  address: string;
  method: number;
  words: string[];
  /** A development account's address. Without one, the method is viewed. */
  from?: string;
  amount?: string;
}

export type CallReply =
  { hash: string } | { view: CommandView; failure?: Failure; prints: string[] };
