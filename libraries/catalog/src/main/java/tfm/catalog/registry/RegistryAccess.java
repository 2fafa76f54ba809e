package tfm.catalog.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import tfm.core.InputException;

/** The login and the trust store for a registry, under the names that Confluent's clients give them. */
public record RegistryAccess(Map<String, String> properties) {
    private static final String PREFIX = "schema.registry.";
    private static final String TRUST_STORE = PREFIX + "ssl.truststore.";

    /** Whether a client property is meant for the registry, and not for Kafka. */
    public static boolean isRegistryKey(String key) {
        return Stream.of(PREFIX, "basic.auth.", "bearer.auth.").anyMatch(key::startsWith);
    }

    /** The value of the header. A user in the address comes first. */
    Optional<String> authorization(URI address) {
        return Optional.of(address.getAuthority())
                .filter(authority -> address.getRawAuthority().contains("@"))
                .map(authority -> authority.replaceFirst("@[^@]*$", ""))
                .or(() -> property("basic.auth.user.info"))
                .map(pair -> "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)))
                .or(() -> property("bearer.auth.token").map(RegistryAccess::bearer));
    }

    /** Empty for the JVM's own trust. */
    Optional<SSLContext> tls() {
        return Optional.ofNullable(properties.get(TRUST_STORE + "location")).map(location -> {
            try {
                TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
                trust.init(trustStore(Path.of(location.strip())));
                SSLContext context = SSLContext.getInstance("TLS");
                context.init(null, trust.getTrustManagers(), null);
                return context;
            } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
                throw new InputException(
                        "the registry's trust store " + location + " cannot be read: " + e.getMessage(), e);
            }
        });
    }

    /** Leaves out the secrets. */
    @Override
    public String toString() {
        return "the access to a registry";
    }

    private KeyStore trustStore(Path file) throws IOException, GeneralSecurityException {
        if (!properties.getOrDefault(TRUST_STORE + "type", "").strip().equals("PEM")) {
            String password = properties.get(TRUST_STORE + "password");
            return KeyStore.getInstance(file.toFile(), password == null ? null : password.toCharArray());
        }
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        try (InputStream pem = Files.newInputStream(file)) {
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
                store.setCertificateEntry(Integer.toString(store.size()), certificate);
            }
        }
        return store;
    }

    private Optional<String> property(String key) {
        return Stream.of(key, PREFIX + key)
                .map(properties::get)
                .filter(Objects::nonNull)
                .findFirst();
    }

    /** The HTTP client would quote a value that it refuses. */
    private static String bearer(String token) {
        if (!token.strip().matches("\\p{Graph}+")) {
            throw new InputException("bearer.auth.token must be one word of ASCII characters");
        }
        return "Bearer " + token.strip();
    }
}
