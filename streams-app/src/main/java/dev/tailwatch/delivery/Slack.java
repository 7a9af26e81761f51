package dev.tailwatch.delivery;

import dev.tailwatch.alerting.Alert;
import dev.tailwatch.claim.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;

/** A Slack incoming webhook, which takes one message a second. */
final class Slack implements Channel {

    private record Post(String text, boolean mrkdwn, boolean unfurlLinks, boolean unfurlMedia) {}

    @Override
    public Message announce(Alert alert, Instant now) {
        String heading = alert.state().text().toUpperCase(Locale.ROOT) + ": " + alert.rule();
        return Message.json(new Post(escaped(heading) + "\n" + escaped(alert.summary()), false, false, false));
    }

    @Override
    public Duration pause() {
        return Duration.ofSeconds(1);
    }

    /** With markup off, only these three characters could still start a mention or a disguised link. */
    private static String escaped(String text) {
        return Text.oneLine(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
