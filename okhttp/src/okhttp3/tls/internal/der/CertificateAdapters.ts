// The ASN.1 schema of certificates (RFC 5280) and private keys (RFC 5208). Import it as a namespace.
import { ProtocolException } from '@okhttp-ts/okio';
import * as Adapters from './Adapters';
import { AnyValue } from './AnyValue';
import { asSequenceOf, asSetOf, withExplicitBox } from './BasicDerAdapter';
import {
  type AlgorithmIdentifier,
  type AttributeTypeAndValue,
  type BasicConstraints,
  Certificate,
  type Extension,
  type Name,
  type PrivateKeyInfo,
  type SubjectPublicKeyInfo,
  type TbsCertificate,
  type Validity,
} from './Certificate';
import { type DerAdapter, derAdapter } from './DerAdapter';
import { ObjectIdentifiers } from './ObjectIdentifiers';

/** The years 1950 to 2049 are written with two digits, and the others with four. */
export const time: DerAdapter<number> = derAdapter({
  matches: (header) => Adapters.UTC_TIME.matches(header) || Adapters.GENERALIZED_TIME.matches(header),
  read(reader) {
    const header = reader.peekHeader();
    if (header === null || !time.matches(header)) {
      throw new ProtocolException(`expected time but was ${header ?? 'exhausted'} at ${reader}`);
    }
    return (Adapters.UTC_TIME.matches(header) ? Adapters.UTC_TIME : Adapters.GENERALIZED_TIME).read(reader);
  },
  write(writer, value) {
    const twoDigits = value >= Date.UTC(1950, 0) && value < Date.UTC(2050, 0);
    (twoDigits ? Adapters.UTC_TIME : Adapters.GENERALIZED_TIME).write(writer, value);
  },
});

const validity = Adapters.sequence<Validity>('Validity', { notBefore: time, notAfter: time });

// RSA has an explicit null where ECDSA has nothing at all.
const algorithmParameters = Adapters.usingTypeHint((algorithm) => {
  if (algorithm === ObjectIdentifiers.SHA256_WITH_RSA_ENCRYPTION || algorithm === ObjectIdentifiers.RSA_ENCRYPTION)
    return Adapters.NULL;
  return algorithm === ObjectIdentifiers.EC_PUBLIC_KEY ? Adapters.OBJECT_IDENTIFIER : null;
});

export const algorithmIdentifier = Adapters.sequence<AlgorithmIdentifier>('AlgorithmIdentifier', {
  algorithm: Adapters.OBJECT_IDENTIFIER.asTypeHint(),
  parameters: algorithmParameters,
});

const basicConstraints = Adapters.sequence<BasicConstraints>('BasicConstraints', {
  ca: Adapters.BOOLEAN.optional(false),
  maxIntermediateCas: Adapters.INTEGER_AS_LONG.optional(),
});

export const generalNameDnsName = Adapters.IA5_STRING.withTag(2);
export const generalNameIpAddress = Adapters.OCTET_STRING.withTag(7);
export const generalName = Adapters.choice(generalNameDnsName, generalNameIpAddress, Adapters.ANY_VALUE);

const subjectAlternativeName = asSequenceOf(generalName);

// The value is encoded, and then wrapped in an octet string.
const extensionValue = withExplicitBox(
  Adapters.usingTypeHint((id) => {
    if (id === ObjectIdentifiers.SUBJECT_ALTERNATIVE_NAME) return subjectAlternativeName;
    return id === ObjectIdentifiers.BASIC_CONSTRAINTS ? basicConstraints : null;
  }),
  Adapters.OCTET_STRING.tag,
  Adapters.OCTET_STRING.tagClass,
  false,
);

export const extension = Adapters.sequence<Extension>('Extension', {
  id: Adapters.OBJECT_IDENTIFIER.asTypeHint(),
  critical: Adapters.BOOLEAN.optional(false),
  value: extensionValue,
});

const attributeTypeAndValue = Adapters.sequence<AttributeTypeAndValue>('AttributeTypeAndValue', {
  type: Adapters.OBJECT_IDENTIFIER,
  value: Adapters.any([
    [(it) => typeof it === 'string', Adapters.UTF8_STRING],
    [null, Adapters.PRINTABLE_STRING],
    [(it) => it instanceof AnyValue, Adapters.ANY_VALUE],
  ]),
});

export const rdnSequence = asSequenceOf(asSetOf(attributeTypeAndValue));

/** A choice with a single alternative. */
export const name: DerAdapter<Name> = derAdapter({
  matches: () => true,
  read: (reader) => Adapters.choice(rdnSequence).read(reader)[1] as Name,
  write: (writer, value) => rdnSequence.write(writer, value),
});

export const subjectPublicKeyInfo = Adapters.sequence<SubjectPublicKeyInfo>('SubjectPublicKeyInfo', {
  algorithm: algorithmIdentifier,
  subjectPublicKey: Adapters.BIT_STRING,
});

export const tbsCertificate = Adapters.sequence<TbsCertificate>('TBSCertificate', {
  version: withExplicitBox(Adapters.INTEGER_AS_LONG, 0).optional(0n),
  serialNumber: Adapters.INTEGER_AS_BIG_INTEGER,
  signature: algorithmIdentifier,
  issuer: name,
  validity,
  subject: name,
  subjectPublicKeyInfo,
  issuerUniqueID: Adapters.BIT_STRING.withTag(1).optional(),
  subjectUniqueID: Adapters.BIT_STRING.withTag(2).optional(),
  extensions: withExplicitBox(asSequenceOf(extension), 3).optional([]),
});

export const certificate = Adapters.sequence(
  'Certificate',
  { tbsCertificate, signatureAlgorithm: algorithmIdentifier, signatureValue: Adapters.BIT_STRING },
  (it) => new Certificate(it.tbsCertificate, it.signatureAlgorithm, it.signatureValue),
);

export const privateKeyInfo = Adapters.sequence<PrivateKeyInfo>('PrivateKeyInfo', {
  version: Adapters.INTEGER_AS_LONG,
  algorithmIdentifier,
  privateKey: Adapters.OCTET_STRING,
});
