package dev.tailwatch.delivery;

import dev.tailwatch.alerting.Alert;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The alerts on their way to one receiver. One request is out at a time, and none passes another. */
final class Outbox {

    /** An alert, and what to do once the receiver has it. */
    private record Letter(Alert alert, Runnable onDelivered) {}

    private final Receiver receiver;
    private final Channel channel;
    private final Attempts attempts;
    private final Deque<Letter> letters = new ArrayDeque<>();
    private @Nullable CompletableFuture<Reply> inFlight;
    private boolean reminding;

    Outbox(Receiver receiver, Attempts attempts) {
        this.receiver = receiver;
        this.attempts = attempts;
        channel = receiver.channel();
    }

    Channel channel() {
        return channel;
    }

    void add(Alert alert, Runnable onDelivered) {
        letters.add(new Letter(alert, onDelivered));
    }

    int size() {
        return letters.size();
    }

    @Nullable
    Instant oldest() {
        return letters.isEmpty() ? null : letters.getFirst().alert.raisedAt();
    }

    /** Makes or awaits one request, for no longer than {@code patience}. Returns false if there was nothing to do. */
    boolean work(Duration patience) throws InterruptedException {
        CompletableFuture<Reply> request = inFlight != null ? inFlight : send();
        inFlight = request;
        if (request == null) {
            return false;
        }
        try {
            settle(request.get(patience.toMillis(), TimeUnit.MILLISECONDS));
        } catch (ExecutionException e) {
            settle(Reply.of(e));
        } catch (TimeoutException stillOut) {
            return true;
        }
        inFlight = null;
        return true;
    }

    private @Nullable CompletableFuture<Reply> send() {
        if (!attempts.mayTry()) {
            return null;
        }
        Instant now = Instant.now();
        // After a gap the backlog goes first, lest a breach that has since ended fire again; but a letter that is
        // refused must not let the open alerts lapse.
        boolean remindersTurn = letters.isEmpty() || (attempts.failures > 0 && !reminding);
        Optional<Channel.Message> reminder = remindersTurn ? channel.reminder(now) : Optional.empty();
        reminding = reminder.isPresent();
        if (reminder.isPresent()) {
            return receiver.endpoint().post(reminder.get());
        }
        return letters.isEmpty() ? null : receiver.endpoint().post(channel.announce(letters.getFirst().alert, now));
    }

    private void settle(Reply reply) {
        attempts.record(reply, channel.pause());
        if (reply.problem() != null) {
            return;
        }
        if (reminding) {
            channel.reminded(Instant.now());
        } else {
            Letter letter = letters.removeFirst();
            channel.remember(letter.alert);
            attempts.alertDelivered();
            letter.onDelivered.run();
        }
    }
}
