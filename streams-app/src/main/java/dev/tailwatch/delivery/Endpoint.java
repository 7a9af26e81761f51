package dev.tailwatch.delivery;

import dev.tailwatch.settings.Secrets;
import dev.tailwatch.settings.Setting;
import dev.tailwatch.settings.Spans;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Where a receiver listens. The address can itself be a secret, as Slack's is, so it never leaves this class. */
final class Endpoint {
    private final URI url;
    private final @Nullable String authorization;
    private final Duration timeout;
    private @Nullable HttpClient client;

    /** {@code path} is added to an address that does not already end with it. */
    Endpoint(Setting receiver, String path, Map<String, String> environment) {
        url = url(receiver.get("url"), path, environment);
        authorization = receiver.get("authorization").orNull(header -> {
            String value = Secrets.expand(header, environment).strip();
            if (!value.matches("[ -~]+")) {
                throw header.error("must be one line of ASCII, such as \"Bearer ${TOKEN}\".");
            }
            return value;
        });
        timeout = receiver.get("timeout").or(Duration.ofSeconds(15), Spans::duration);
    }

    private static URI url(Setting setting, String path, Map<String, String> environment) {
        String remedy = "is not an http or https address. Write it like https://risk.example/hook.";
        URI url;
        try {
            url = new URI(Secrets.expand(setting, environment).strip());
        } catch (URISyntaxException e) {
            throw setting.error(remedy);
        }
        if (url.getHost() == null
                || url.getPort() > 65_535
                || !String.valueOf(url.getScheme()).matches("(?i)https?")) {
            throw setting.error(remedy);
        }
        if (url.getRawUserInfo() != null) {
            throw setting.error("holds a user name. Give it as authorization: \"Basic ${CREDENTIALS}\" instead.");
        }
        if (path.isEmpty()) {
            return url;
        }
        String base = url.getRawPath().replaceFirst("/$", "");
        String query = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
        return URI.create(
                url.getScheme() + "://" + url.getRawAuthority() + (base.endsWith(path) ? base : base + path) + query);
    }

    /** Never fails, and ends within the timeout. */
    CompletableFuture<Reply> post(Channel.Message message) {
        if (client == null) {
            client = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .followRedirects(HttpClient.Redirect.NEVER)
                    .connectTimeout(timeout)
                    .build();
        }
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .timeout(timeout)
                .header("User-Agent", "tailwatch")
                .POST(HttpRequest.BodyPublishers.ofString(message.body()));
        message.headers().forEach(request::header);
        if (authorization != null) {
            request.header("Authorization", authorization);
        }
        // A stream, so that the status is enough: a body that never ends cannot hold the receiver's queue.
        return client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofInputStream())
                .thenApply(Endpoint::reply)
                .exceptionally(Reply::of);
    }

    private static Reply reply(HttpResponse<InputStream> response) {
        try {
            response.body().close();
        } catch (IOException e) {
            return Reply.of(e);
        }
        return Reply.of(
                response.statusCode(),
                response.headers().firstValue("Retry-After").orElse(""),
                Instant.now());
    }
}
