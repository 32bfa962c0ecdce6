// A self-signed certificate for 127.0.0.1, made afresh so that the repository holds no private key.
import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";

const [SEQUENCE, SET, INTEGER, BITS, OCTETS, OID, TEXT, TIME] = [0x30, 0x31, 2, 3, 4, 6, 12, 0x18];
const [VERSION, EXTENSIONS, IP_ADDRESS] = [0xa0, 0xa3, 0x87];

/** One DER value, of under 256 bytes. */
function der(tag: number, ...parts): Buffer {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const length = content.length < 128 ? [content.length] : [0x81, content.length];
  return Buffer.from([tag, ...length, ...content]);
}

export function loopbackCertificate(): { key: string; cert: string } {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const ed25519 = der(SEQUENCE, der(OID, [43, 101, 112]));
  const name = der(SEQUENCE, der(SET, der(SEQUENCE, der(OID, [85, 4, 3]), der(TEXT, "test"))));
  const addresses = der(OCTETS, der(SEQUENCE, der(IP_ADDRESS, [127, 0, 0, 1])));
  const body = der(
    SEQUENCE,
    der(VERSION, der(INTEGER, [2])),
    der(INTEGER, [1]),
    ed25519,
    name,
    der(SEQUENCE, der(TIME, "20000101000000Z"), der(TIME, "99991231235959Z")),
    name,
    publicKey.export({ format: "der", type: "spki" }),
    der(EXTENSIONS, der(SEQUENCE, der(SEQUENCE, der(OID, [85, 29, 17]), addresses))),
  );
  const signed = der(SEQUENCE, body, ed25519, der(BITS, [0], sign(null, body, privateKey)));
  return {
    key: privateKey.export({ format: "pem", type: "pkcs8" }),
    cert: new X509Certificate(signed).toString(),
  };
}
