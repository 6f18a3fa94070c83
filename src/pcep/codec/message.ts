// A PCEP message is a common header and a list of objects (RFC 5440 sections 6.1 and 7.2).
import type { Framing } from '../../wire/session/framer.js';
import { MalformedError, Reader, u16At } from '../../wire/reader.js';
import { toHex } from '../../wire/tlv.js';
import { Writer } from '../../wire/writer.js';
import { type ErrorName, ERRORS, PcepError } from './errors.js';
import type { ObjectCodec, ObjectKind, PcepObject } from './objects.js';
import { PATH_OBJECTS } from './path-objects.js';
import { PCEP_VERSION, SESSION_OBJECTS } from './session-objects.js';
import { STATEFUL_OBJECTS } from './stateful-objects.js';

const MESSAGE_TYPES = {
  open: 1,
  keepalive: 2,
  request: 3,
  reply: 4,
  notification: 5,
  error: 6,
  close: 7,
  report: 10,
  update: 11,
  initiate: 12,
  startTls: 13,
} as const;

export type MessageType = keyof typeof MESSAGE_TYPES;

export interface PcepMessage {
  /** A number for a type that we do not know; its objects are not read. */
  type: MessageType | number;
  objects: PcepObject[];
}

export const HEADER_LENGTH = 4;
const P_FLAG = 0x2;
/** LOAD-BALANCING and PATH-KEY: known to us, and not supported. */
const UNSUPPORTED_CLASSES = [14, 16];

type KnownKind = Exclude<ObjectKind, 'unreadable'>;
const CODECS: Record<KnownKind, ObjectCodec<object>> = { ...SESSION_OBJECTS, ...PATH_OBJECTS, ...STATEFUL_OBJECTS };
const CLASSES = new Set(Object.values(CODECS).map(({ objectClass }) => objectClass));
/** By class and type, as the first twelve bits of an object have them. */
const KINDS = new Map(
  (Object.keys(CODECS) as KnownKind[]).flatMap((kind) => {
    const codec = CODECS[kind];
    const types = 'isSecondType' in codec ? [1, 2] : [codec.objectType ?? 1];
    return types.map((type) => [16 * codec.objectClass + type, kind] as const);
  }),
);
const TYPE_NAMES = new Map<number, MessageType>(
  (Object.keys(MESSAGE_TYPES) as MessageType[]).map((name) => [MESSAGE_TYPES[name], name]),
);

export const PCEP_FRAMING: Framing = {
  headerLength: HEADER_LENGTH,
  messageLength(bytes, at) {
    const [version, length] = [bytes[at]! >> 5, u16At(bytes, at + 2)];
    if (version !== PCEP_VERSION) throw new MalformedError(`PCEP version ${version}`);
    if (length < HEADER_LENGTH) throw new MalformedError(`a message of ${length} bytes`);
    return length;
  },
};

/** Undefined for a header that is not PCEP's, and for a type that we do not know. */
export function messageTypeOf(header: Uint8Array): MessageType | undefined {
  return header[0]! >> 5 === PCEP_VERSION ? TYPE_NAMES.get(header[1]!) : undefined;
}

/** Throws MalformedError, which ends the session, only where the objects cannot be told apart. */
export function decodeMessage(bytes: Uint8Array): PcepMessage {
  const reader = new Reader(bytes).skip(HEADER_LENGTH);
  const type = TYPE_NAMES.get(bytes[1]!);
  return type ? { type, objects: reader.repeat(readObject) } : { type: bytes[1]!, objects: [] };
}

function readObject(reader: Reader): PcepObject {
  const [objectClass, flags, length] = [reader.u8(), reader.u8(), reader.u16()];
  if (length < 4 || length % 4 !== 0) throw new MalformedError(`object ${objectClass} has the length ${length}`);
  const body = reader.take(length - 4);
  const [objectType, mandatory] = [flags >> 4, flags & P_FLAG ? true : undefined];
  try {
    return { ...readBody(objectClass, objectType, body), mandatory };
  } catch (fault) {
    if (!(fault instanceof MalformedError)) throw fault;
    const error = fault instanceof PcepError ? fault.error : 'malformed-object';
    const problem = `object ${objectClass}, type ${objectType}: ${fault.message}`;
    return { kind: 'unreadable', mandatory, objectClass, objectType, hex: toHex(body), error, problem };
  }
}

function readBody(objectClass: number, objectType: number, body: Uint8Array): PcepObject {
  if (UNSUPPORTED_CLASSES.includes(objectClass)) throw new PcepError('unsupported-object-class', 'not supported');
  if (!CLASSES.has(objectClass)) throw new PcepError('unknown-object-class', 'an unknown class');
  const kind = KINDS.get(16 * objectClass + objectType);
  if (!kind) throw new PcepError('unknown-object-type', 'an unknown type');
  return { kind, ...CODECS[kind].read(new Reader(body), objectType === 2) } as PcepObject;
}

export function encodeMessage({ type, objects }: PcepMessage): Uint8Array {
  const writer = new Writer()
    .u8(PCEP_VERSION << 5)
    .u8(typeof type === 'number' ? type : MESSAGE_TYPES[type])
    .u16(0);
  for (const object of objects) {
    const start = writer.length;
    const header = (objectClass: number, objectType: number): Writer =>
      writer
        .u8(objectClass)
        .u8((objectType << 4) | (object.mandatory ? P_FLAG : 0))
        .u16(0);
    if (object.kind === 'unreadable') {
      header(object.objectClass, object.objectType).bytes(Buffer.from(object.hex, 'hex'));
    } else {
      const codec = CODECS[object.kind];
      codec.write(header(codec.objectClass, codec.isSecondType?.(object) ? 2 : (codec.objectType ?? 1)), object);
    }
    writer.setUint(start + 2, 2, writer.length - start);
  }
  return writer.setUint(2, 2, writer.length).finish();
}

export function errorObject(name: ErrorName): PcepObject<'error'> {
  const [type, value] = ERRORS[name];
  return { kind: 'error', type, value };
}

/** A PCErr; `about` are the RP or SRP objects that it answers, whose P flag must be clear (RFC 5440 section 7.4). */
export function errorMessage(name: ErrorName, about: PcepObject<'rp' | 'srp'>[] = []): PcepMessage {
  return { type: 'error', objects: [...about.map((object) => ({ ...object, mandatory: false })), errorObject(name)] };
}
