// The names and addresses of the development accounts. They are written out so that knowing one
// takes neither its key nor the curve, which a web page would have to load.
import { type Address, isAddress } from "../protocol/address.js";
import { PchainError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";

export const DEFAULT_ACCOUNT = "alice";
export const VALIDATOR_NAME = "validator";
export const TREASURY_NAME = "treasury";

const FUNDED = {
  alice: "C4sTZBNE8CAePERG_6Q0s68541A1U3NRu8K-kwBJS7Y",
  bob: "v8oi55vBYKI4x6HSMp8I5VkHCI-DFFaZgzv5ikGfTEc",
  carol: "ZbwBQMTSlOz-fER6Okv1bNoYH7DJmuNvvjmSkIFKBQg",
  dave: "KC73OsTtCL2jAkS98gStLtRmZ4Gn1E8l8QC1w_0c070",
  erin: "IEVc5lHdXio5ZzDzst5FRMb4LwBDksJZuLqcKvRD2sg",
  frank: "xKRKRi6vAndl5iV48X5OG01uRdAgcvnkHj122jaXycM",
  grace: "gYlzz7br9KEHGr7WouUQy-NNGnctav70ZHDc52dnmew",
  heidi: "mIZMitQr8avTwf0ia4Z37i2HlX0QdImgsuv3mE3UYq0",
};

export const FUNDED_NAMES = Object.keys(FUNDED);

export const DEVELOPMENT_ADDRESSES: ReadonlyMap<string, Address> = new Map([
  ...Object.entries(FUNDED),
  [VALIDATOR_NAME, "-pvwa9c6lS6S9F5PhJQiaMl8n7rD16C_upiShp4dNWw"],
  [TREASURY_NAME, "RHDQr1Q21OW0a5Yo8Z1cIjLq5IQapltXZJVyzZ4OhII"],
]);

/** The name of a funded account, the genesis validator or the treasury, by its name or address. */
export function developmentName(account: string): string | undefined {
  return [...DEVELOPMENT_ADDRESSES].find((entry) => entry.includes(account))?.[0];
}

/** An address as it is, or that of a development account's name. */
export function resolveAccount(account: string): Address {
  const address = isAddress(account) ? account : DEVELOPMENT_ADDRESSES.get(account);
  if (address) return address;
  throw new PchainError(
    `Expected an address or one of ${FUNDED_NAMES.join(", ")}, got ${quote(account)}.`,
  );
}
