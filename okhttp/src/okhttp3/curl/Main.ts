import { Proxy } from '../../java/Proxy';
import type { HostnameVerifier } from '../../java/ssl/HostnameVerifier';
import type { X509TrustManager } from '../../java/ssl/X509TrustManager';
import { EventListener } from '../EventListener';
import { CONST_VERSION } from '../internal/InternalVersion';
import { Platform } from '../internal/platform/Platform';
import { LoggingEventListener } from '../logging/LoggingEventListener';
import { OkHttpClient } from '../OkHttpClient';
import type { Request } from '../Request';
import { CommandLine, usage } from './internal/CommandLine';
import { attempt, ExitCode } from './internal/failures';
import { readTrustManager } from './internal/inputFiles';
import { commonCreateRequest, commonRun } from './internal/MainCommon';
import { Output } from './internal/Output';
import { configureLogging, logLine, sslDebugListener } from './logging/LoggingUtil';

/** okcurl: a small curl on OkHttp. */
export class Main {
  showHelp = false;
  showVersion = false;
  method: string | null = null;
  data: string | null = null;
  headers: readonly string[] = [];
  userAgent: string | null = null;
  readonly defaultUserAgent: string = `${Main.NAME}/${Main.versionString()}`;
  connectTimeout: number = Main.DEFAULT_TIMEOUT;
  readTimeout: number = Main.DEFAULT_TIMEOUT;
  callTimeout: number = Main.DEFAULT_TIMEOUT;
  followRedirects = false;
  allowInsecure = false;
  showHeaders = false;
  showHttp2Frames = false;
  referer: string | null = null;
  verbose = false;
  sslDebug = false;
  output: string | null = null;
  cacert: string | null = null;
  proxy: string | null = null;
  failOnHttpError = false;
  url: string | null = null;
  client: OkHttpClient | null = null;

  help(): string {
    return usage(Main.NAME);
  }

  parse(args: readonly string[]): void {
    const line = new CommandLine(args);
    this.showHelp = args.length === 0 || line.flag('help');
    this.showVersion = line.flag('version');
    this.method = line.value('request');
    this.data = line.value('data');
    this.headers = line.values('header');
    this.userAgent = line.value('user-agent');
    this.connectTimeout = line.seconds('connect-timeout') ?? Main.DEFAULT_TIMEOUT;
    this.readTimeout = line.seconds('read-timeout') ?? Main.DEFAULT_TIMEOUT;
    this.callTimeout = line.seconds('call-timeout') ?? Main.DEFAULT_TIMEOUT;
    this.followRedirects = line.flag('location');
    this.allowInsecure = line.flag('insecure');
    this.showHeaders = line.flag('include');
    this.showHttp2Frames = line.flag('frames');
    this.referer = line.value('referer');
    this.verbose = line.flag('verbose');
    this.sslDebug = line.flag('sslDebug');
    this.output = line.value('output');
    this.cacert = line.value('cacert');
    this.proxy = line.value('proxy');
    this.failOnHttpError = line.flag('fail');
    this.url = line.url;
  }

  async run(): Promise<void> {
    if (this.showHelp || this.showVersion) {
      await (await Output.open(null)).write(this.showHelp ? this.help() : `${Main.NAME} ${Main.versionString()}\n`);
      return;
    }
    configureLogging(this.verbose, this.showHttp2Frames);
    await commonRun(this);
  }

  createRequest(): Promise<Request> {
    return commonCreateRequest(this);
  }

  async createClient(): Promise<OkHttpClient> {
    const { proxy } = this;
    const builder = new OkHttpClient.Builder().followSslRedirects(this.followRedirects);
    const millis = (seconds: number): number => Math.ceil(seconds * 1000);
    if (this.connectTimeout !== Main.DEFAULT_TIMEOUT) builder.connectTimeout(millis(this.connectTimeout));
    if (this.readTimeout !== Main.DEFAULT_TIMEOUT) builder.readTimeout(millis(this.readTimeout));
    if (this.callTimeout !== Main.DEFAULT_TIMEOUT) builder.callTimeout(millis(this.callTimeout));

    const trust = (it: X509TrustManager): unknown =>
      builder.sslSocketFactory(Platform.get().newSslSocketFactory(it), it);
    if (this.cacert !== null) trust(await readTrustManager(this.cacert));
    if (this.allowInsecure) {
      trust(Main.createInsecureTrustManager());
      builder.hostnameVerifier(Main.createInsecureHostnameVerifier());
    }
    if (proxy !== null) {
      builder.proxy(proxy === '' ? Proxy.NO_PROXY : await attempt(ExitCode.USAGE, '--proxy', () => Proxy.get(proxy)));
    }

    const events = new LoggingEventListener.Factory(logLine);
    builder.eventListenerFactory((call) =>
      (this.verbose ? events.create(call) : EventListener.NONE).plus(
        this.sslDebug ? sslDebugListener : EventListener.NONE,
      ),
    );
    return builder.build();
  }

  close(): void {
    this.client?.connectionPool.evictAll();
  }

  static readonly NAME = 'okcurl';
  static readonly DEFAULT_TIMEOUT = -1;

  private static versionString(): string {
    return CONST_VERSION;
  }

  private static createInsecureTrustManager(): X509TrustManager {
    return { checkClientTrusted() {}, checkServerTrusted() {}, acceptedIssuers: [] };
  }

  private static createInsecureHostnameVerifier(): HostnameVerifier {
    return { verify: () => true };
  }
}
