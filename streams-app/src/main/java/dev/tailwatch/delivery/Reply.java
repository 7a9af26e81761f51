package dev.tailwatch.delivery;

import java.io.IOException;
import java.net.ConnectException;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * How an attempt ended. The problem is always in our own words, since an exception or a body may quote a secret.
 *
 * @param problem null when the receiver took the message
 * @param retryAfter how long the receiver asked to be left alone
 */
record Reply(@Nullable String problem, boolean gone, Duration retryAfter) {
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofHours(1);

    static Reply of(int status, String retryAfter, Instant now) {
        if (status / 100 == 2) {
            return new Reply(null, false, Duration.ZERO);
        }
        String remedy = switch (status) {
            case 301, 302, 303, 307, 308 -> " Redirects are not followed: set url to the final address.";
            case 401, 403 -> " Check the secret or the authorization.";
            case 404, 405 -> " Check the url.";
            case 410 -> " It wants no more alerts: fix or remove it, then restart the monitor.";
            default -> "";
        };
        Duration wait = delay(retryAfter.strip(), now);
        return new Reply(
                "It answered HTTP " + status + "." + remedy,
                status == 410,
                wait.compareTo(LONGEST_RETRY_AFTER) > 0 ? LONGEST_RETRY_AFTER : wait);
    }

    static Reply of(Throwable failure) {
        String problem = "The request could not be made.";
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof HttpTimeoutException) {
                return failed("It did not answer in time.");
            } else if (cause instanceof SSLException) {
                return failed("The TLS handshake failed. Check that Java trusts its certificate.");
            } else if (cause instanceof UnresolvedAddressException) {
                return failed("Its host name is unknown. Check the url.");
            } else if (cause instanceof ConnectException) {
                problem = "It refused the connection. Check the url and that it is running.";
            } else if (cause instanceof IOException && !problem.startsWith("It refused")) {
                problem = "The connection broke before it answered.";
            }
        }
        return failed(problem);
    }

    private static Reply failed(String problem) {
        return new Reply(problem, false, Duration.ZERO);
    }

    /** Retry-After is a number of seconds or an HTTP date. */
    private static Duration delay(String header, Instant now) {
        if (header.matches("\\d+")) {
            return header.length() > 9 ? LONGEST_RETRY_AFTER : Duration.ofSeconds(Long.parseLong(header));
        }
        try {
            return Duration.between(
                    now,
                    ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME)
                            .toInstant());
        } catch (DateTimeParseException e) {
            return Duration.ZERO;
        }
    }
}
