import '../okio/JvmSystemFileSystem';

export { ClassCastException } from '../java/ClassCastException';
export { FileHandle } from '../okio/FileHandle';
export { FileMetadata } from '../okio/FileMetadata';
export { FileSystem } from '../okio/FileSystem';
export { ForwardingFileSystem } from '../okio/ForwardingFileSystem';
export { Path } from '../okio/Path';
