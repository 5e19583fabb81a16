import { andThen, type Awaitable } from '../node/Awaitable';
import type { Buffer } from './Buffer';
import type { BufferedSink } from './BufferedSink';
import type { BufferedSource } from './BufferedSource';

function reader<T>(read: (source: BufferedSource) => Awaitable<T>, toUnsigned: (value: T) => T): Unsigned.Reader<T> {
  return ((source: BufferedSource) => andThen(read(source), toUnsigned)) as Unsigned.Reader<T>;
}

const toUShort = (value: number): number => value & 0xffff;
const toUInt = (value: number): number => value >>> 0;
const toULong = (value: bigint): bigint => BigInt.asUintN(64, value);

/** Unsigned integers. Each function takes the stream first: `Unsigned.readUInt(source)`. */
export const Unsigned = {
  writeUByte: <S extends BufferedSink>(sink: S, b: number): S => sink.writeByte(b),
  writeUShort: <S extends BufferedSink>(sink: S, s: number): S => sink.writeShort(s),
  writeUShortLe: <S extends BufferedSink>(sink: S, s: number): S => sink.writeShortLe(s),
  writeUInt: <S extends BufferedSink>(sink: S, i: number): S => sink.writeInt(i),
  writeUIntLe: <S extends BufferedSink>(sink: S, i: number): S => sink.writeIntLe(i),
  writeULong: <S extends BufferedSink>(sink: S, v: number | bigint): S => sink.writeLong(v),
  writeULongLe: <S extends BufferedSink>(sink: S, v: number | bigint): S => sink.writeLongLe(v),

  readUByte: reader(
    (source) => source.readByte(),
    (value) => value & 0xff,
  ),
  readUShort: reader((source) => source.readShort(), toUShort),
  readUShortLe: reader((source) => source.readShortLe(), toUShort),
  readUInt: reader((source) => source.readInt(), toUInt),
  readUIntLe: reader((source) => source.readIntLe(), toUInt),
  readULong: reader((source) => source.readLong(), toULong),
  readULongLe: reader((source) => source.readLongLe(), toULong),
};

export namespace Unsigned {
  /** A `Buffer` is read synchronously, as by its own methods. */
  export interface Reader<T> {
    (source: Buffer): T;
    (source: BufferedSource): Awaitable<T>;
  }
}
