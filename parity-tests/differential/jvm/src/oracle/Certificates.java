package oracle;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;

/** The certificates of certificates.ts, issued by the real HeldCertificate. */
final class Certificates {
  record Spec(
      String name,
      String signedBy,
      boolean authority,
      List<String> hosts,
      long notBefore,
      long notAfter,
      String publicKey,
      String privateKey) {}

  private record Issued(HeldCertificate held, Issued issuer) {}

  private static final Map<String, Issued> ISSUED = new ConcurrentHashMap<>();

  static void issue(Spec[] specs) throws GeneralSecurityException {
    var keys = KeyFactory.getInstance("EC");
    for (var spec : specs) {
      var builder = new HeldCertificate.Builder()
          .commonName(spec.name())
          .validityInterval(spec.notBefore(), spec.notAfter())
          .keyPair(
              keys.generatePublic(new X509EncodedKeySpec(Base64.getDecoder().decode(spec.publicKey()))),
              keys.generatePrivate(new PKCS8EncodedKeySpec(Base64.getDecoder().decode(spec.privateKey()))));
      var issuer = spec.signedBy() == null ? null : ISSUED.get(spec.signedBy());
      if (issuer != null) builder.signedBy(issuer.held());
      if (spec.authority()) builder.certificateAuthority(1);
      Scenario.orEmpty(spec.hosts()).forEach(builder::addSubjectAlternativeName);
      ISSUED.put(spec.name(), new Issued(builder.build(), issuer));
    }
  }

  /** Trusts {@code trusted}, and presents {@code held}, if any, with its chain short of the root. */
  static HandshakeCertificates.Builder handshake(List<String> trusted, String held) {
    var builder = new HandshakeCertificates.Builder();
    for (var name : trusted) builder.addTrustedCertificate(ISSUED.get(name).held().certificate());
    if (held == null) return builder;

    var chain = new ArrayList<X509Certificate>();
    for (var it = ISSUED.get(held).issuer(); it != null && it.issuer() != null; it = it.issuer()) {
      chain.add(it.held().certificate());
    }
    return builder.heldCertificate(ISSUED.get(held).held(), chain.toArray(X509Certificate[]::new));
  }
}
