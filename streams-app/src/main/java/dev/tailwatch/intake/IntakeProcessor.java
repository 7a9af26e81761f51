package dev.tailwatch.intake;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.Days;
import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.claim.LedgerInput;
import dev.tailwatch.claim.Text;
import dev.tailwatch.intake.event.EventDecoder;
import dev.tailwatch.settings.Groups;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.kafka.Initializer;
import dev.tailwatch.wire.kafka.Output;
import dev.tailwatch.wire.kafka.Topic;
import dev.tailwatch.wire.registry.SchemaRegistry;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Base64;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Turns each input record into a ledger entry keyed by the claim's identity, or into a reject. */
public final class IntakeProcessor implements Processor<byte[], byte[], String, Output<LedgerInput>> {
    /** A cause may quote a schema or an input, and must leave room for the key and the value. */
    private static final int LONGEST_CAUSE = 10_000;

    /** Null with a schema registry, when the {@link HoldingConsumer} decodes each record. */
    private final @Nullable EventDecoder decoder;

    private final KnownPortfolios portfolios;
    private final Groups groups;
    private ProcessorContext<String, Output<LedgerInput>> context;

    public IntakeProcessor(Settings settings, KnownPortfolios portfolios) {
        decoder = SchemaRegistry.of(settings) == null ? EventDecoder.of(settings) : null;
        this.portfolios = portfolios;
        groups = settings.groups();
        portfolios.expect(settings.portfolioNames());
    }

    @Initializer
    @Override
    public void init(ProcessorContext<String, Output<LedgerInput>> context) {
        this.context = context;
    }

    @Override
    public void process(Record<byte[], byte[]> input) {
        long now = context.currentSystemTimeMs();
        RecordMetadata position = context.recordMetadata().orElseThrow();
        try {
            EventDecoder.Event event = decode(input);
            if (event == null) {
                tellLedger(LedgerInput.NoClaim.IGNORED, now);
                return;
            }
            LocalDate today = Days.of(now);
            ClaimUpdate update = event.update();
            Claim claim = groups.admit(update).claim();
            if (claim != null) {
                claim.occurred().checkNotAfter(today);
                portfolios.admit(claim.portfolio());
            }
            LedgerEntry entry =
                    new LedgerEntry(update, RecordTimes.arrival(input, position, claim), (int) today.toEpochDay());
            tellLedger(entry, now);
            if (event.former() != null) {
                tellLedger(new LedgerInput.Uncounted(entry.with(event.former())), now);
            }
        } catch (InvalidClaimException invalid) {
            tellLedger(LedgerInput.NoClaim.REJECTED, now);
            String place = position.topic() + "/" + position.partition() + "/" + position.offset();
            context.forward(
                    Output.<LedgerInput>result(Topic.REJECTS, place, reject(input, position, invalid, now), now));
        }
    }

    private void tellLedger(LedgerInput input, long now) {
        context.forward(Output.onward(input.key(), input, now));
    }

    private EventDecoder.@Nullable Event decode(Record<byte[], byte[]> input) {
        Decoded decoded = decoder == null
                ? requireNonNull(Decoded.in(input.headers()), "The consumer has not decoded the record")
                : Decoded.by(decoder, input.key(), input.value(), input.headers());
        if (decoded.invalid() != null) {
            throw decoded.invalid();
        }
        return decoded.event();
    }

    private static Reject reject(
            Record<byte[], byte[]> input, RecordMetadata position, InvalidClaimException invalid, long now) {
        return new Reject(
                position.topic(),
                position.partition(),
                position.offset(),
                Instant.ofEpochMilli(now),
                Text.cut(invalid.cause(), LONGEST_CAUSE),
                base64(input.key()),
                base64(input.value()),
                isOversize(input.key()) || isOversize(input.value()),
                Decoded.isOwnFormat(input.headers()));
    }

    /** A reject must itself fit in a Kafka record, so only the start of an oversize input is kept. */
    private static @Nullable String base64(byte @Nullable [] bytes) {
        return bytes == null
                ? null
                : Base64.getEncoder()
                        .encodeToString(isOversize(bytes) ? Arrays.copyOf(bytes, ClaimLimits.MAX_RECORD_BYTES) : bytes);
    }

    private static boolean isOversize(byte @Nullable [] bytes) {
        return bytes != null && bytes.length > ClaimLimits.MAX_RECORD_BYTES;
    }
}
