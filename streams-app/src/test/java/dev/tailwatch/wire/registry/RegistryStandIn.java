package dev.tailwatch.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.tailwatch.wire.codec.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;

/** The four calls of Confluent's Schema Registry that Tailwatch makes, as its API reference describes them. */
public final class RegistryStandIn implements AutoCloseable {
    private record Reply(int status, Object body) {
        static Reply error(int status, int code, String message) {
            return new Reply(status, Map.of("error_code", code, "message", message));
        }
    }

    private final HttpServer server;
    private final List<Map<String, Object>> schemas = new CopyOnWriteArrayList<>();
    private final Map<String, Integer> subjects = new ConcurrentHashMap<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final Map<String, Map<String, Object>> inOtherContexts = new ConcurrentHashMap<>();
    private volatile String authorization;
    private volatile boolean down;
    private volatile boolean hanging;

    public RegistryStandIn() throws IOException {
        this(HttpServer.create());
    }

    private RegistryStandIn(HttpServer server) throws IOException {
        this.server = server;
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::handle);
        server.start();
    }

    /** Serves TLS, and wants a certificate from its clients. */
    public static RegistryStandIn withMutualTls(SSLContext tls) throws IOException {
        HttpsServer server = HttpsServer.create();
        server.setHttpsConfigurator(new HttpsConfigurator(tls) {
            @Override
            public void configure(HttpsParameters connection) {
                SSLParameters parameters = tls.getDefaultSSLParameters();
                parameters.setNeedClientAuth(true);
                connection.setSSLParameters(parameters);
            }
        });
        return new RegistryStandIn(server);
    }

    public String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://localhost:"
                + server.getAddress().getPort();
    }

    public void requireSignIn(String user, String password) {
        authorization = "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
    }

    public void setDown(boolean down) {
        this.down = down;
    }

    /** Takes each request, and answers none until this is called again with false. */
    public void setHanging(boolean hanging) {
        this.hanging = hanging;
    }

    public List<String> requests() {
        return requests;
    }

    /** Registers a body of {@code schema}, and maybe {@code schemaType} and {@code references}. Returns its id. */
    public synchronized int register(String subject, Map<String, Object> schema) {
        if (!schemas.contains(schema)) {
            schemas.add(schema);
        }
        subjects.put(subject, schemas.indexOf(schema) + 1);
        return subjects.get(subject);
    }

    /** Such a schema is found only by its id and subject together. */
    public void registerInContext(int id, String subject, Map<String, Object> schema) {
        inOtherContexts.put("/schemas/ids/" + id + "?subject=" + subject, schema);
    }

    public String schema(int id) {
        return (String) schemas.get(id - 1).get("schema");
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            requests.add(
                    exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath());
            while (hanging) {
                LockSupport.parkNanos(10_000_000);
            }
            Reply reply = reply(exchange);
            byte[] body = Json.bytes(reply.body());
            exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
            exchange.sendResponseHeaders(reply.status(), body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private Reply reply(HttpExchange exchange) throws IOException {
        byte[] request = exchange.getRequestBody().readAllBytes();
        String path = exchange.getRequestURI().getPath();
        String[] parts = path.split("/", -1);
        if (down) {
            return Reply.error(500, 50001, "Error in the backend data store");
        }
        if (authorization != null
                && !authorization.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            return Reply.error(401, 401, "Unauthorized");
        }
        if (inOtherContexts.containsKey(exchange.getRequestURI().toString())) {
            return new Reply(200, inOtherContexts.get(exchange.getRequestURI().toString()));
        }
        if (path.matches("/schemas/ids/-?\\d+")) {
            int id = Integer.parseInt(parts[3]);
            return id >= 1 && id <= schemas.size()
                    ? new Reply(200, schemas.get(id - 1))
                    : Reply.error(404, 40403, "Schema not found");
        }
        if (!path.startsWith("/subjects/")) {
            return Reply.error(404, 404, "HTTP 404 Not Found");
        }
        Integer id = subjects.get(parts[2]);
        if (exchange.getRequestMethod().equals("GET")) {
            return id == null ? Reply.error(404, 40401, "Subject not found") : new Reply(200, schemas.get(id - 1));
        }
        if (!exchange.getRequestHeaders().getFirst("Content-Type").startsWith("application/vnd.schemaregistry")) {
            return Reply.error(415, 415, "Unsupported Media Type");
        }
        String schema = Json.MAPPER.readTree(request).get("schema").asText();
        boolean same = id != null && schema(id).equals(schema);
        if (path.endsWith("/versions")) {
            return id == null || same
                    ? new Reply(200, Map.of("id", register(parts[2], Map.of("schema", schema))))
                    : Reply.error(409, 409, "Schema being registered is incompatible with an earlier schema");
        }
        return same
                ? new Reply(200, Map.of("subject", parts[2], "id", id, "version", 1, "schema", schema))
                : Reply.error(404, id == null ? 40401 : 40403, "Not found");
    }

    @Override
    public void close() {
        hanging = false;
        server.stop(0);
    }
}
