package oracle;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;

/** Waits for states that OkHttp announces to no listener. */
final class Await {
  static void until(String what, BooleanSupplier condition) throws InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(20);
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() > deadline) throw new TimeoutException("gave up waiting for " + what);
      Thread.sleep(2);
    }
  }
}
