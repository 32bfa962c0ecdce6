// Empty, for Hardhat's defaults: an in-process network that mines a block for each transaction.
