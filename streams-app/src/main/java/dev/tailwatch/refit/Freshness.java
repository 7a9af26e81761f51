package dev.tailwatch.refit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.wire.kafka.Result;
import dev.tailwatch.wire.kafka.Tally;
import dev.tailwatch.wire.kafka.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Whether each portfolio's published figures are current, as any instance can tell from the result topics.
 *
 * <p>An assessment names its settings in a header. An empty tally on the status topic says in a header since when a change
 * has waited for its refit. That commits with the change, so it runs out even if the task is never heard from again.
 */
public final class Freshness {
    private static final String SETTINGS = "tailwatch.settings";
    private static final String DUE_SINCE = "tailwatch.due-since";
    private static final String DUE = "due/";
    private static final String WITHHELD_UNTIL = "tailwatch.withheld-until";
    private static final String SILENT = "silent/";

    /** A {@code monitor.max_hold} of next to nothing must not make every refit overdue. */
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(10);

    private final LiveSettings settings;
    private final long patienceMillis;
    private final Map<String, String> settingsSeen = new ConcurrentHashMap<>();
    private final Map<String, Long> dueSince = new ConcurrentHashMap<>();
    private final Map<String, Long> withheldUntil = new ConcurrentHashMap<>();

    public Freshness(LiveSettings settings) {
        this.settings = settings;
        RefitSettings pace = RefitSettings.of(settings.file());
        patienceMillis =
                pace.refitInterval().toMillis() + Math.max(pace.maxHold().toMillis(), LEAST_PATIENCE.toMillis());
    }

    /** Changes with whatever part of the settings a portfolio's figures depend on. */
    static String stamp(PortfolioSettings settings) {
        return Long.toHexString(Fingerprint.of(
                List.of(settings.json(), Objects.toString(settings.baseCurrency(), ""), settings.inGroup())));
    }

    static Headers madeWith(PortfolioSettings settings) {
        return new RecordHeaders().add(SETTINGS, stamp(settings).getBytes(UTF_8));
    }

    static String dueKey(String portfolio) {
        return DUE + portfolio;
    }

    /** {@code since} is 0 if nothing waits. */
    static Headers due(long since) {
        return time(DUE_SINCE, since);
    }

    /** Says that an alert on silence is withheld, or with 0 that it is no longer. It runs out by itself, should the task die. */
    public static Record<String, Result> silenceWithheld(String portfolio, long until, long now) {
        return new Record<>(SILENT + portfolio, new Result(Topic.STATUS, Tally.NONE), now, time(WITHHELD_UNTIL, until));
    }

    private static Headers time(String name, long millis) {
        Headers headers = new RecordHeaders();
        return millis == 0 ? headers : headers.add(name, Long.toString(millis).getBytes(UTF_8));
    }

    /** Takes every record of the assessments and status topics. */
    public void take(Topic topic, ConsumerRecord<byte[], byte[]> record) {
        String key = record.key() == null ? "" : new String(record.key(), UTF_8);
        if (topic == Topic.ASSESSMENTS) {
            settingsSeen.compute(key, (portfolio, before) -> header(record, SETTINGS));
        } else if (key.startsWith(DUE)) {
            keep(dueSince, key.substring(DUE.length()), header(record, DUE_SINCE));
        } else if (key.startsWith(SILENT)) {
            keep(withheldUntil, key.substring(SILENT.length()), header(record, WITHHELD_UNTIL));
        }
    }

    private static void keep(Map<String, Long> times, String portfolio, @Nullable String millis) {
        times.compute(portfolio, (name, before) -> millis == null ? null : Long.valueOf(millis));
    }

    private static @Nullable String header(ConsumerRecord<?, ?> record, String name) {
        Header header = record.headers().lastHeader(name);
        return header == null ? null : new String(header.value(), UTF_8);
    }

    /** A sentence on why the portfolio's figures are no evidence of the present, if they are not. */
    public Optional<String> whyStale(String portfolio, long nowMillis) {
        Long since = dueSince.get(portfolio);
        if (since != null && nowMillis - since > patienceMillis) {
            return Optional.of("The refit is overdue: a change has waited for it since "
                    + Instant.ofEpochMilli(since).truncatedTo(ChronoUnit.SECONDS) + ".");
        }
        if (nowMillis < withheldUntil.getOrDefault(portfolio, 0L)) {
            return Optional.of(
                    "The feed seems silent. Its alert waits a moment, in case claims are still unread after a start.");
        }
        return stamp(settings.of(portfolio)).equals(settingsSeen.get(portfolio))
                ? Optional.empty()
                : Optional.of("The figures have not yet been worked out with the present settings.");
    }
}
