export { EnumerableNft } from "./enumerable-nft";
export { FungibleToken } from "./fungible-token";
export { MerkleClaims, verifyMerkleProof } from "./merkle";
export { NftMetadata } from "./nft-metadata";
export { NonFungibleToken } from "./non-fungible-token";
export { Ownable } from "./ownable";
export { Pausable } from "./pausable";
export { Roles } from "./roles";
