export { FakeFileSystem } from './okio/fakefilesystem/FakeFileSystem';
