import './okio/JvmSystemFileSystem';

export { FakeFileSystem } from './okio/fakefilesystem/FakeFileSystem';
