// A private key at rest: AES-256-GCM, under a key that scrypt derives from a password.
import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from "node:crypto";
import { type Address, checkAddress, isAddress } from "../protocol/address.js";
import { concatBytes, fromBase64url, toBase64url, toUtf8 } from "../protocol/bytes.js";
import { createSigner, type PrivateKey } from "../protocol/ed25519.js";
import { PchainError } from "../protocol/errors.js";
import { asObject, asString, checkVersion } from "../protocol/json-shape.js";
import { quote } from "../protocol/text.js";
import { readJsonFile } from "./json.js";

/** The version fixes the cipher and the costs, so a file cannot ask for unbounded work. */
const KEY_FILE_VERSION = 1;
const CIPHER = "aes-256-gcm";
// OWASP's minimum for scrypt, which takes 128 MiB.
const SCRYPT = { N: 2 ** 17, r: 8, p: 1, maxmem: 2 ** 28 };
const BYTES = { salt: 32, nonce: 12, ciphertext: 32, tag: 16 };

export interface KeyFile extends Record<keyof typeof BYTES, string> {
  version: number;
  name: string;
  public_key: Address;
}

/** What pchain_client's `keys export` writes. Nothing in it is encrypted. */
export interface ExportedKey {
  name: string;
  private_key: PrivateKey;
  public_key: Address;
  /** The private key's bytes and then the public key's. */
  keypair: string;
}

function deriveKey(password: string, salt: Uint8Array): Uint8Array {
  // Systems differ in how they compose the accents of the same typed password.
  return scryptSync(password.normalize("NFC"), salt, 32, SCRYPT);
}

export function encryptKey(name: string, privateKey: PrivateKey, password: string): KeyFile {
  const { address } = createSigner(privateKey);
  const [salt, nonce] = [randomBytes(BYTES.salt), randomBytes(BYTES.nonce)];
  const cipher = createCipheriv(CIPHER, deriveKey(password, salt), nonce).setAAD(toUtf8(address));
  const ciphertext = concatBytes([cipher.update(fromBase64url(privateKey)), cipher.final()]);
  return {
    version: KEY_FILE_VERSION,
    name,
    public_key: address,
    salt: toBase64url(salt),
    nonce: toBase64url(nonce),
    ciphertext: toBase64url(ciphertext),
    tag: toBase64url(cipher.getAuthTag()),
  };
}

export function decryptKey(file: KeyFile, password: string): PrivateKey {
  const key = deriveKey(password, fromBase64url(file.salt));
  const decipher = createDecipheriv(CIPHER, key, fromBase64url(file.nonce))
    .setAAD(toUtf8(file.public_key))
    .setAuthTag(fromBase64url(file.tag));
  try {
    const opened = decipher.update(fromBase64url(file.ciphertext));
    return toBase64url(concatBytes([opened, decipher.final()]));
  } catch {
    throw new PchainError(
      `Wrong password for the key ${quote(file.name)}, or its file is altered.`,
    );
  }
}

export function readKeyFile(path: string): KeyFile {
  const check = (json: unknown): KeyFile => {
    const file = asObject(json, "A key file");
    checkVersion(file.version, "version", KEY_FILE_VERSION);
    asString(file.name, "name");
    checkAddress(file.public_key, "public_key");
    for (const [field, size] of Object.entries(BYTES)) {
      const { length } = fromBase64url(asString(file[field], field));
      if (length !== size) throw new PchainError(`${field} must be ${size} bytes, got ${length}.`);
    }
    return json as KeyFile;
  };
  return readJsonFile(path, check, Number);
}

export function exportKey(name: string, privateKey: PrivateKey): ExportedKey {
  const { address } = createSigner(privateKey);
  const keypair = toBase64url(concatBytes([privateKey, address].map(fromBase64url)));
  return { name, private_key: privateKey, public_key: address, keypair };
}

/** A key that was copied wrongly would still be a key, so the public one must confirm it. */
export function checkKeyPair(privateKey: unknown, publicKey: unknown): PrivateKey {
  // Neither is quoted: they may have been swapped.
  if (!isAddress(publicKey)) {
    throw new PchainError("A public key must be 32 bytes: 43 base64url characters.");
  }
  if (createSigner(privateKey as PrivateKey).address !== publicKey) {
    throw new PchainError("The public key does not belong to the private key. Check both.");
  }
  return privateKey as PrivateKey;
}

export function readExportedKey(path: string): { name?: string; privateKey: PrivateKey } {
  return readJsonFile(path, (json) => {
    // Not `asObject`, whose error would show a file that is nothing but a key.
    const { name, private_key, public_key } = Object(json) as Record<string, unknown>;
    if (private_key === undefined || public_key === undefined) {
      throw new PchainError(
        'Expected "private_key" and "public_key", as `keys export` writes them.',
      );
    }
    const privateKey = checkKeyPair(private_key, public_key);
    return { name: name === undefined ? undefined : asString(name, "name"), privateKey };
  });
}
