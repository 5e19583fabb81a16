import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import okhttp3.ConnectionPool;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.tls.Certificates;
import okhttp3.tls.HandshakeCertificates;

/** The small GET workloads on the real OkHttp. Arguments: URL, threads, seconds, certificate file. */
public final class Bench {
  /** The JIT needs longer than V8 to settle. */
  private static final double WARM_UP_SECONDS = 5;

  public static void main(String[] args) throws Exception {
    int threads = Integer.parseInt(args[1]);
    HandshakeCertificates trust = new HandshakeCertificates.Builder()
        .addTrustedCertificate(Certificates.decodeCertificatePem(Files.readString(Path.of(args[3]))))
        .build();
    OkHttpClient client = new OkHttpClient.Builder()
        .sslSocketFactory(trust.sslSocketFactory(), trust.trustManager())
        .connectionPool(new ConnectionPool(threads, 5, TimeUnit.MINUTES))
        .build();

    drive(client, args[0], threads, WARM_UP_SECONDS);
    Duration cpu = cpuTime();
    long start = System.nanoTime();
    List<Long> latencies = drive(client, args[0], threads, Double.parseDouble(args[2]));
    double seconds = (System.nanoTime() - start) / 1e9;
    double cpuMicros = cpuTime().minus(cpu).toNanos() / 1e3;

    Collections.sort(latencies);
    System.out.printf(Locale.ROOT, "{\"rate\":%f,\"cpuMicros\":%f,\"p99Millis\":%f,\"rssMegabytes\":%f}",
        latencies.size() / seconds, cpuMicros / latencies.size(),
        latencies.get((int) (latencies.size() * 0.99)) / 1e6, peakRssMegabytes());
    System.exit(0);
  }

  private static List<Long> drive(OkHttpClient client, String url, int threads, double seconds) throws Exception {
    long end = System.nanoTime() + (long) (seconds * 1e9);
    String expected = "x".repeat(1024);
    Callable<List<Long>> loop = () -> {
      List<Long> latencies = new ArrayList<>();
      for (long before; (before = System.nanoTime()) < end; ) {
        String body = client.newCall(new Request.Builder().url(url).build()).execute().body().string();
        if (!body.equals(expected)) throw new IllegalStateException("Wrong body");
        latencies.add(System.nanoTime() - before);
      }
      return latencies;
    };
    ExecutorService executor = Executors.newFixedThreadPool(threads);
    List<Long> all = new ArrayList<>();
    for (Future<List<Long>> result : executor.invokeAll(Collections.nCopies(threads, loop))) all.addAll(result.get());
    executor.shutdown();
    return all;
  }

  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  /** Zero where the system has no /proc. */
  private static double peakRssMegabytes() throws Exception {
    Path status = Path.of("/proc/self/status");
    if (!Files.exists(status)) return 0;
    return Double.parseDouble(Files.readString(status).replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1")) / 1024;
  }
}
