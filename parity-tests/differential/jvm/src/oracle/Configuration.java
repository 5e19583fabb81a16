package oracle;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static oracle.Scenario.orEmpty;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import okhttp3.CertificatePinner;
import okhttp3.CompressionInterceptor;
import okhttp3.CompressionInterceptor.DecompressionAlgorithm;
import okhttp3.ConnectionSpec;
import okhttp3.Gzip;
import okhttp3.OkHttpClient;
import okhttp3.brotli.Brotli;
import okhttp3.logging.HttpLoggingInterceptor;
import okhttp3.zstd.Zstd;

/** Applies a scenario's settings to a client. */
final class Configuration {
  static OkHttpClient.Builder apply(OkHttpClient.Builder builder, Scenario.Settings it, List<String> notes)
      throws ReflectiveOperationException {
    if (it.followRedirects() != null) builder.followRedirects(it.followRedirects());
    if (it.followSslRedirects() != null) builder.followSslRedirects(it.followSslRedirects());
    if (it.retryOnConnectionFailure() != null) builder.retryOnConnectionFailure(it.retryOnConnectionFailure());
    if (it.fastFallback() != null) builder.fastFallback(it.fastFallback());
    if (it.readTimeout() != null) builder.readTimeout(it.readTimeout(), MILLISECONDS);
    if (it.writeTimeout() != null) builder.writeTimeout(it.writeTimeout(), MILLISECONDS);
    if (it.callTimeout() != null) builder.callTimeout(it.callTimeout(), MILLISECONDS);
    if (it.webSocketCloseTimeout() != null) builder.webSocketCloseTimeout(it.webSocketCloseTimeout(), MILLISECONDS);
    if (it.minWebSocketMessageToCompress() != null) {
      builder.minWebSocketMessageToCompress(it.minWebSocketMessageToCompress());
    }
    if (it.protocols() != null) builder.protocols(it.protocols().stream().map(Values::protocol).toList());
    if (it.cookies()) builder.cookieJar(new Jar(notes));
    if (it.authenticator() != null) builder.authenticator(new Login(it.authenticator(), "Authorization", notes));
    if (it.proxyAuthenticator() != null) {
      builder.proxyAuthenticator(new Login(it.proxyAuthenticator(), "Proxy-Authorization", notes));
    }
    if (it.proxy() != null) builder.proxy(proxy(it.proxy()));
    if (it.proxies() != null) builder.proxySelector(selector(it.proxies(), notes));
    for (var name : orEmpty(it.interceptors())) builder.addInterceptor(Interceptors.named(name, notes));
    for (var name : orEmpty(it.networkInterceptors())) builder.addNetworkInterceptor(Interceptors.named(name, notes));
    if (it.logging() != null) {
      var logging = new HttpLoggingInterceptor(message -> notes.add("log " + message));
      builder.addInterceptor(logging.setLevel(HttpLoggingInterceptor.Level.valueOf(it.logging())));
    }
    if (it.compression() != null) {
      var algorithms = it.compression().stream().map(Configuration::algorithm);
      builder.addInterceptor(new CompressionInterceptor(algorithms.toArray(DecompressionAlgorithm[]::new)));
    }
    if (it.tls() != null) applyTls(builder, it.tls());
    return builder;
  }

  private static void applyTls(OkHttpClient.Builder builder, Scenario.Tls tls) throws ReflectiveOperationException {
    var handshake = Certificates.handshake(tls.trust() == null ? List.of("root") : tls.trust(), tls.certificate());
    if (tls.insecureHost() != null) handshake.addInsecureHost(tls.insecureHost());
    var certificates = handshake.build();
    builder.sslSocketFactory(certificates.sslSocketFactory(), certificates.trustManager());

    var pinner = new CertificatePinner.Builder();
    for (var pin : orEmpty(tls.pins())) pinner.add(pin.get(0), pin.get(1));
    builder.certificatePinner(pinner.build());
    if (tls.verifyHostname() != null) builder.hostnameVerifier((host, session) -> tls.verifyHostname());

    var specs = new ArrayList<ConnectionSpec>();
    if (tls.versions() != null) {
      var spec = new ConnectionSpec.Builder(ConnectionSpec.MODERN_TLS).tlsVersions(tls.versions().toArray(String[]::new));
      if (tls.cipherSuites() != null) spec.cipherSuites(tls.cipherSuites().toArray(String[]::new));
      specs.add(spec.build());
    }
    for (var name : orEmpty(tls.specs())) specs.add((ConnectionSpec) ConnectionSpec.class.getField(name).get(null));
    if (!specs.isEmpty()) builder.connectionSpecs(specs);
  }

  private static DecompressionAlgorithm algorithm(String encoding) {
    return switch (encoding) {
      case "br" -> Brotli.INSTANCE;
      case "zstd" -> Zstd.INSTANCE;
      default -> Gzip.INSTANCE;
    };
  }

  private static Proxy proxy(String address) {
    if (address.equals("direct")) return Proxy.NO_PROXY;
    var parts = address.split(":");
    return new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(parts[0], Integer.parseInt(parts[1])));
  }

  private static ProxySelector selector(List<String> proxies, List<String> notes) {
    return new ProxySelector() {
      @Override public List<Proxy> select(URI uri) {
        return proxies.stream().map(Configuration::proxy).toList();
      }

      @Override public void connectFailed(URI uri, SocketAddress address, IOException e) {
        notes.add("proxy failed " + uri + " " + address);
      }
    };
  }
}
