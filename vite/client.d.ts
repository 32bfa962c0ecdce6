// The modules that the plugin gives a page. List "pchain-as/vite/client" in tsconfig.json's `types`.

declare module "virtual:pchain" {
  /** In development it signs as a development account, and in a build it asks the wallet. */
  export const client: import("pchain-as").Client;
  /** Undefined in a build. */
  export const development:
    | {
        /** The funded accounts' addresses, by name. `contract.as(address)` signs as one. */
        accounts: Record<string, import("pchain-as").Address>;
        /** The URL of the node's explorer. */
        explorer: string;
      }
    | undefined;
}

declare module "virtual:pchain/*" {
  /** Of the contract that the deploy script gives this name. */
  const address: import("pchain-as").Address;
  export default address;
}
