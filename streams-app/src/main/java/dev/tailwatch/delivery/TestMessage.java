package dev.tailwatch.delivery;

import dev.tailwatch.alerting.Alert;
import dev.tailwatch.claim.Days;
import dev.tailwatch.claim.Text;
import dev.tailwatch.settings.NearestName;
import dev.tailwatch.settings.Setting;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.settings.SettingsException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Sends one made-up alert straight to a receiver, past its filters and with no broker. */
public final class TestMessage {
    private TestMessage() {}

    /** Tries once. Returns what went wrong, in a sentence that holds no address or secret. */
    public static Optional<String> send(Settings settings, String name) {
        List<Setting> entries = Receiver.entries(settings);
        List<String> names =
                entries.stream().map(entry -> entry.get("name").text()).toList();
        if (!names.contains(name)) {
            throw new SettingsException("There is no receiver " + Text.quoted(name) + ". "
                    + (names.isEmpty()
                            ? "Declare it under receivers in the file given by --config."
                            : "Did you mean " + NearestName.to(name, names) + "?"));
        }
        Receiver receiver = new Receiver(entries.get(names.indexOf(name)), System.getenv());
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        Channel.Message message = receiver.channel().announce(alert(receiver.trialState(), now), now);
        return Optional.ofNullable(receiver.endpoint().post(message).join().problem());
    }

    private static Alert alert(Alert.State state, Instant now) {
        LocalDate today = Days.of(now.toEpochMilli());
        return new Alert(
                UUID.randomUUID().toString(),
                "trial",
                "test-receiver",
                "ruin_1y",
                state,
                null,
                "above",
                0.005,
                0.008,
                0.003,
                0.02,
                false,
                0.004,
                today,
                now,
                "This is a trial alert from Tailwatch: its figures are made up, and nothing needs to be done.",
                List.of(new Alert.Driver("TRIAL-1", null, today.toString(), 1_000_000, null)));
    }
}
