package dev.tailwatch.delivery;

import dev.tailwatch.alerting.Alert;
import dev.tailwatch.settings.Setting;
import dev.tailwatch.settings.Spans;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Alertmanager's API v2. It keeps no alert across a restart and lets each one lapse, so open ones are sent again. */
final class Alertmanager implements Channel {
    static final String PATH = "/api/v2/alerts";

    /** Alertmanager's documentation asks clients to repeat a resolved alert for this long. */
    private static final Duration REPEAT_RESOLVED = Duration.ofMinutes(5);

    private static final int LEAST_RESENDS_PER_LAPSE = 3;

    private record Identity(String portfolio, String rule) {}

    /** The latest record of an alert, and when the breach began. */
    private record Episode(Alert alert, Instant since) {}

    private final Set<Alert.State> states;
    private final Map<String, String> labels = new HashMap<>();
    private final Duration resend;
    private final Duration lapseAfter;
    private final Map<Identity, Episode> episodes = new LinkedHashMap<>();
    private Instant remindAt = Instant.MIN;

    Alertmanager(Setting receiver, Set<Alert.State> states) {
        this.states = states;
        resend = receiver.get("resend").or(Duration.ofSeconds(30), Spans::duration);
        lapseAfter = receiver.get("lapse_after").or(resend.multipliedBy(20), Spans::duration);
        if (lapseAfter.compareTo(resend.multipliedBy(LEAST_RESENDS_PER_LAPSE)) < 0) {
            throw receiver.get("lapse_after")
                    .error("must be at least " + LEAST_RESENDS_PER_LAPSE + " times resend, or alerts would lapse.");
        }
        labels.put("service", "tailwatch");
        receiver.get("labels").entries().forEach((name, value) -> {
            if (!name.matches("[a-zA-Z]\\w*") || name.matches("alertname|portfolio")) {
                throw value.error("is not a label of your own. Use letters, digits and _, not alertname or portfolio.");
            }
            labels.put(name, value.text());
        });
    }

    /** Leaving a subscribed state must be heard too, or the alert would go on firing. */
    @Override
    public boolean wants(Alert alert, Set<Alert.State> subscribed) {
        return fires(alert.state()) || fires(alert.previousState());
    }

    private boolean fires(Alert.@Nullable State state) {
        return state != null && state.isOpen() && states.contains(state);
    }

    @Override
    public Message announce(Alert alert, Instant now) {
        return Message.json(List.of(postable(episode(alert), now)));
    }

    @Override
    public boolean needsHistory() {
        return true;
    }

    @Override
    public void remember(Alert alert) {
        episodes.put(identity(alert), episode(alert));
    }

    @Override
    public Optional<Message> reminder(Instant now) {
        if (now.isBefore(remindAt)) {
            return Optional.empty();
        }
        episodes.values()
                .removeIf(episode -> !fires(episode.alert.state())
                        && episode.alert.raisedAt().plus(REPEAT_RESOLVED).isBefore(now));
        // An empty list is sent too: it shows in the status that Alertmanager is down before an alert needs it.
        return Optional.of(Message.json(episodes.values().stream()
                .map(episode -> postable(episode, now))
                .toList()));
    }

    @Override
    public void reminded(Instant now) {
        remindAt = now.plus(resend);
    }

    private Episode episode(Alert alert) {
        Episode earlier = episodes.get(identity(alert));
        boolean continues = earlier != null && fires(earlier.alert.state()) && earlier.since.isBefore(alert.raisedAt());
        return new Episode(alert, earlier != null && continues ? earlier.since : alert.raisedAt());
    }

    private static Identity identity(Alert alert) {
        return new Identity(alert.portfolio(), alert.rule());
    }

    private Map<String, Object> postable(Episode episode, Instant now) {
        Alert alert = episode.alert;
        Map<String, String> identity = new HashMap<>(labels);
        identity.put("alertname", alert.rule());
        identity.put("portfolio", alert.portfolio());
        Instant end = fires(alert.state()) ? now.plus(lapseAfter) : alert.raisedAt();
        // Another instance's clock may run ahead, and Alertmanager refuses an alert that ends before it starts.
        Instant start = episode.since.isAfter(end) ? now : episode.since;
        return Map.of("labels", identity, "annotations", annotations(alert), "startsAt", start, "endsAt", end);
    }

    private static Map<String, String> annotations(Alert alert) {
        Map<String, String> annotations = new LinkedHashMap<>();
        annotations.put("summary", alert.summary());
        annotations.put("state", alert.state().text());
        annotations.put("alert_id", alert.id());
        annotations.put("measure", alert.measure());
        annotations.put("limit", Double.toString(alert.limit()));
        if (alert.value() != null) {
            annotations.put("value", alert.value().toString());
        }
        if (alert.asOf() != null) {
            annotations.put("as_of", alert.asOf().toString());
        }
        if (!alert.drivers().isEmpty()) {
            annotations.put(
                    "drivers",
                    alert.drivers().stream().map(Alert.Driver::claimId).collect(Collectors.joining(", ")));
        }
        return annotations;
    }
}
