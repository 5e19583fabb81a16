import type { Exceptions } from './align/match';

// Where the port departs from upstream for a reason that no porting rule gives. A key is a file's name in the
// site, then `#` and upstream's member. The build reports a key that no longer applies.

/** By reason: upstream's member and the port's, which has a `#` too if it is in another file. */
const RENAMED: Record<string, Record<string, string>> = {
  'A property has the name, so use `headers.values(name)`.': {
    'okhttp3.Request#Request.headers': 'okhttp3.Headers#Headers.values',
    'okhttp3.Response#Response.headers': 'okhttp3.Headers#Headers.values',
  },
  'An `Instant` is a `Date`.': { 'okhttp3.Headers#Headers.getInstant': 'Headers.getDate' },
  'A path is a `Path` or a string.': {
    'okio.Path#Path.toFile': 'Path.toString',
    'okio.Path#Path.toNioPath': 'Path.toString',
  },
  'A `ByteBuffer` is a `Uint8Array`, which cannot be read-only, so it is a copy.': {
    'okio.ByteString#ByteString.asByteBuffer': 'ByteString.toByteArray',
  },
  'An extension function that Java cannot name is the constructor that it calls.': {
    'okio.DeflaterSink#deflate': 'DeflaterSink.constructor',
    'okio.GzipSink#gzip': 'GzipSink.constructor',
    'okio.GzipSource#gzip': 'GzipSource.constructor',
  },
  'Another member has the name.': {
    'okhttp3.Cookie#Cookie.parse': 'Cookie.parseAt',
    'okhttp3.Cookie#Cookie.toString': 'Cookie.format',
    'okhttp3.Cookie#Cookie.Builder.domain': 'Cookie.Builder.setDomain',
    'okhttp3.internal.UtilCommon#skipAll': 'skipAllOf',
    'okhttp3.internal.connection.RealConnection#RealConnection.noNewExchanges': 'RealConnection.acceptsNoExchanges',
    'okhttp3.internal.concurrent.TaskQueue#TaskQueue.shutdown': 'TaskQueue.isShutdown',
    'okhttp3.internal.tls.OkHostnameVerifier#OkHostnameVerifier.verifyHostname': 'matchesPattern',
    'okhttp3.sse.internal.RealEventSource#RealEventSource.request': 'RealEventSource.originalRequest',
    'okhttp3.tls.internal.der.BasicDerAdapter#BasicDerAdapter.fromDer': 'BasicDerAdapter.read',
    'okhttp3.tls.internal.der.BasicDerAdapter#BasicDerAdapter.toDer': 'BasicDerAdapter.write',
    'okio.Buffer#readUtf8Line': 'Buffer.readLineEndingAt',
    'okio.Buffer#rangeEquals': 'matchesAt',
    'okio.ByteString#ByteString.write': 'ByteString.writeToBuffer',
    'okio.SegmentedByteString#SegmentedByteString.write': 'SegmentedByteString.writeToBuffer',
    'okio.Util#reverseBytes': 'reverseIntBytes',
    'okio.Util#toHexString': 'byteToHexString',
  },
  'Upstream splits the member in two to give it a Java name.': {
    'okio.SegmentedByteString#SegmentedByteString.internalGet': 'SegmentedByteString.getByte',
    'okio.SegmentedByteString#SegmentedByteString.getSize': 'SegmentedByteString.size',
  },
  'The reader and the writer share one logger.': {
    'okhttp3.internal.http2.Http2Reader#Http2Reader.logger': 'okhttp3.internal.http2.Http2#frameLogger',
    'okhttp3.internal.http2.Http2Writer#Http2Writer.logger': 'okhttp3.internal.http2.Http2#frameLogger',
  },
  'It serves Node streams and web streams alike.': {
    'okio.JvmOkio#OutputStreamSink': 'okio.src.node.ChunkSink#ChunkSink',
    'okio.JvmOkio#InputStreamSource': 'okio.src.node.ChunkSource#ChunkSource',
  },
  'It runs while its key is locked, and the name says so.': {
    'okhttp3.internal.cache.DiskLruCache#DiskLruCache.completeEdit': 'DiskLruCache.completeEditLocked',
    'okhttp3.internal.cache.DiskLruCache#DiskLruCache.removeEntry': 'DiskLruCache.removeEntryLocked',
    'okhttp3.internal.cache.DiskLruCache#DiskLruCache.Editor.detach': 'DiskLruCache.Editor.detachLocked',
  },
  "It has another type or result here, which upstream's name would misdescribe.": {
    'mockwebserver3.MockWebServer#MockWebServer.atomicRequestCount': 'MockWebServer._requestCount',
    'okhttp3.Cache#Cache.Entry.writeCertList': 'Entry.certificateLines',
    'okhttp3.MultipartBody#MultipartBody.appendQuotedString': 'quotedString',
    'okhttp3.MultipartBody#MultipartBody.writeOrCountBytes': 'MultipartBody.countBytes',
    'okhttp3.MultipartReader#MultipartReader.PartSource': 'MultipartReader.newPartSource',
    'okhttp3.ResponseBody#ResponseBody.BomAwareReader': 'decodeChunks',
    'okhttp3.Request#Request.Builder.canonicalUrl': 'toHttpUrl',
    'okhttp3.internal.HeadersCommon#charCode': 'unexpectedChar',
    'okhttp3.internal.cache.DiskLruCache#DiskLruCache.Entry.cleanFiles': 'DiskLruCache.Entry.cleanFile',
    'okhttp3.internal.cache.DiskLruCache#DiskLruCache.Entry.dirtyFiles': 'DiskLruCache.Entry.dirtyFile',
    'okhttp3.internal.http2.Hpack#Hpack.Reader.getName': 'Hpack.Reader.getHeader',
    'okhttp3.internal.http2.Http2Reader#Http2Reader.ContinuationSource': 'Http2Reader.readContinuation',
    'okhttp3.internal.idn.IdnaMappingTable#IdnaMappingTable.findRangesOffset': 'IdnaMappingTable.findRange',
    'okhttp3.tls.HeldCertificate#HeldCertificate.decodePkcs8': 'decodePrivateKey',
    'okio.AsyncTimeout#AsyncTimeout.Watchdog': 'AsyncTimeout.watchdog',
    'okio.JvmFileHandle#JvmFileHandle.randomAccessFile': 'JvmFileHandle.file',
    'okio.Timeout#Timeout.cancelMark': 'Timeout.cancelCount',
    'okio.ZipFileSystem#ZipFileSystem.canonicalizeInternal': 'ZipFileSystem.entryAt',
    'okio.fakefilesystem.FakeFileSystem#FakeFileSystem.findOpenFile': 'FakeFileSystem.refuseIfOpen',
    'okio.internal.ZipFiles#readOrSkipLocalHeader': 'readUpToLocalExtra',
  },
};

/** By reason: members, or whole files. */
const OMITTED: Record<string, string[]> = {
  'It serves a JVM, an Android device or a security provider.': [
    'okhttp3.internal.NativeImageTestsAccessors',
    'okhttp3.internal.graal.GraalSvm',
    'okhttp3.internal.graal.OkHttpFeature',
    'okhttp3.internal.platform.BouncyCastlePlatform',
    'okhttp3.internal.platform.ConscryptPlatform',
    'okhttp3.internal.platform.Jdk8WithJettyBootPlatform',
    'okhttp3.internal.platform.Jdk9Platform',
    'okhttp3.internal.platform.OpenJSSEPlatform',
    'okhttp3.internal.platform.PlatformRegistry',
    'okhttp3.tls.internal.InsecureAndroidTrustManager',
  ],
  "It serves Kotlin's compiler.": [
    'okhttp3.internal.OkHttpInternalApi',
    'okhttp3.internal.SuppressSignatureCheck',
    'okio.CommonPlatform',
    'okio.DeprecatedUpgrade',
    'okio.FileSystem#SYSTEM',
    'okio.JvmPlatform',
  ],
  'Node has no `java.net.Authenticator`.': [
    'okhttp3.Authenticator#Authenticator.JAVA_NET_AUTHENTICATOR',
    'okhttp3.internal.authenticator.JavaNetAuthenticator',
  ],
  'Node has no class path.': [
    'okhttp3.internal.publicsuffix.ResourcePublicSuffixList',
    'okio.FileSystem#FileSystem.RESOURCES',
    'okio.JvmOkio#asResourceFileSystem',
    'okio.internal.ResourceFileSystem',
  ],
  'Node has no `java.nio` channels or file systems.': [
    'okio.Buffer#Buffer.isOpen',
    'okio.FileSystem#FileSystem.asOkioFileSystem',
    'okio.NioFileSystemFileHandle',
    'okio.NioFileSystemWrappingFileSystem',
    'okio.NioSystemFileSystem',
  ],
  'Code between two awaits needs no lock.': [
    'okio.FileHandle#FileHandle.lock',
    'okio.Pipe#Pipe.lock',
    'okio.Throttler#Throttler.lock',
  ],
  'A plain function is an interceptor.': ['okhttp3.Interceptor#Interceptor.invoke'],
  'The property of this name serves.': ['okio.Buffer#Buffer.buffer'],
  'It is inherited.': [
    'okio.BufferedSink#BufferedSink.flush',
    'okio.HashingSink#HashingSink.close',
    'okio.HashingSink#HashingSink.flush',
    'okio.HashingSink#HashingSink.timeout',
    'okio.HashingSource#HashingSource.close',
    'okio.HashingSource#HashingSource.timeout',
  ],
};

const REORDERED: Record<string, string[]> = {
  'Its initialiser needs a declaration that upstream has further down.': [
    'okhttp3.internal.http2.Http2ExchangeCodec#Http2ExchangeCodec.HTTP_2_SKIPPED_REQUEST_HEADERS',
    'okio.AsyncTimeout#AsyncTimeout.queue',
  ],
};

const byKey = (table: Record<string, string[]>) =>
  new Map(Object.entries(table).flatMap(([reason, keys]) => keys.map((key) => [key, reason])));

export const EXCEPTIONS: Exceptions = {
  renamed: new Map(
    Object.entries(RENAMED).flatMap(([reason, pairs]) =>
      Object.entries(pairs).map(([key, port]) => [key, { port, reason }]),
    ),
  ),
  omitted: byKey(OMITTED),
  reordered: byKey(REORDERED),
};
