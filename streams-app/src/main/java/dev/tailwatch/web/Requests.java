package dev.tailwatch.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.claim.Text;
import dev.tailwatch.wire.ClusterException;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the parts of a request that several routes share. */
final class Requests {
    private Requests() {}

    /** The portfolio in the path, or in {@code ?name=} for the names that a browser cannot put in a path. */
    static String portfolio(Context context) {
        String exact = query(context, "name");
        try {
            return exact != null ? exact : context.pathParam("name");
        } catch (IllegalArgumentException e) {
            throw badEscape();
        }
    }

    static @Nullable String query(Context context, String key) {
        List<String> values = queries(context, key);
        return values.isEmpty() ? null : values.get(0);
    }

    /** Javalin drops a parameter that it cannot decode, which would quietly remove a filter. */
    static List<String> queries(Context context, String key) {
        try {
            return Stream.of(Objects.toString(context.queryString(), "").split("&"))
                    .filter(pair -> pair.startsWith(key + "="))
                    .map(pair -> URLDecoder.decode(pair.substring(key.length() + 1), UTF_8))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw badEscape();
        }
    }

    static int whole(Context context, String key, int least, int fallback) {
        String text = query(context, key);
        if (text == null) {
            return fallback;
        }
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < least) {
            throw Problem.badRequest(
                    key + " is " + Text.quoted(text) + ". Give a whole number from " + least + " to 999999999.");
        }
        return Integer.parseInt(text);
    }

    /** The raw body, whatever its Content-Type says: {@code curl -d} calls everything a form. */
    static byte[] body(Context context, int limit, String limitAndRemedy) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        copyBody(context, body, limit, limitAndRemedy);
        return body.toByteArray();
    }

    static void copyBody(Context context, OutputStream to, long limit, String limitAndRemedy) {
        if (context.req().getContentLengthLong() > limit) {
            throw Problem.tooLarge(limitAndRemedy);
        }
        if (!Objects.toString(context.header("Content-Encoding"), "identity").equalsIgnoreCase("identity")) {
            throw new Problem(
                    HttpStatus.UNSUPPORTED_MEDIA_TYPE, "Content-Encoding is not supported. Send the body as it is.");
        }
        byte[] buffer = new byte[16_384];
        long total = 0;
        try {
            InputStream in = context.req().getInputStream();
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                total += read;
                if (total > limit) {
                    throw Problem.tooLarge(limitAndRemedy);
                }
                to.write(buffer, 0, read);
            }
        } catch (IOException e) {
            throw Problem.badRequest("The body could not be taken in whole (" + ClusterException.rootMessage(e)
                    + "). Nothing was applied. Send it again.");
        }
    }

    private static Problem badEscape() {
        return Problem.badRequest("The address has a % without two hex digits. Write a percent sign as %25.");
    }
}
