package dev.tailwatch.intake.event;

import dev.tailwatch.claim.ClaimLimits;
import dev.tailwatch.claim.ClaimUpdate;
import dev.tailwatch.claim.InvalidClaimException;
import dev.tailwatch.intake.feed.Amounts;
import dev.tailwatch.intake.feed.Currencies;
import dev.tailwatch.intake.feed.Debezium;
import dev.tailwatch.intake.feed.FieldMapping;
import dev.tailwatch.intake.feed.ForeignRow;
import dev.tailwatch.intake.feed.RowKey;
import dev.tailwatch.intake.load.ClaimSender;
import dev.tailwatch.settings.Setting;
import dev.tailwatch.settings.Settings;
import dev.tailwatch.wire.codec.AvroFraming;
import dev.tailwatch.wire.kafka.ClusterException;
import dev.tailwatch.wire.kafka.Topic;
import dev.tailwatch.wire.registry.SchemaRegistry;
import dev.tailwatch.wire.registry.SchemaRegistry.SchemaId;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** Decodes the records of the claims topic, as the {@code feed} settings say. Make one for each partition. */
public final class EventDecoder {
    private enum Format {
        PLAIN,
        DEBEZIUM
    }

    /**
     * What one record says.
     *
     * @param former if the record gave a row another identity, the withdrawal of the one that it had
     */
    public record Event(ClaimUpdate update, @Nullable ClaimUpdate former) {}

    private static final ForeignRow NO_KEY = new ForeignRow(Map.of(), false);

    private final Format format;
    private final FieldMapping mapping;
    private final RecordReader reader;
    private final Debezium debezium;
    private final @Nullable Amounts amounts;
    private final Currencies currencies;

    private EventDecoder(Settings settings, @Nullable Function<SchemaId, SchemaRegistry.Entry> registry) {
        Setting feed =
                settings.section("feed").allowing("format", "fields", "order", "avro_schemas", "amounts", "currency");
        format = feed.get("format").or(Format.PLAIN, name -> name.choice(Format.class));
        mapping = new FieldMapping(feed.get("fields"));
        reader = new RecordReader(registry, Topic.claimsIn(settings), feed.get("avro_schemas"));
        amounts = Amounts.of(settings);
        debezium = new Debezium(
                mapping,
                feed.get("order").or(Debezium.Order.POSITION, name -> name.choice(Debezium.Order.class)),
                amounts == Amounts.PAYMENTS);
        currencies = Currencies.of(settings);
    }

    /** Checks the {@code feed} and {@code schema_registry} settings, and calls nothing. */
    public static EventDecoder of(Settings settings) {
        SchemaRegistry registry = SchemaRegistry.of(settings);
        return of(settings, registry == null ? null : registry::find);
    }

    /** Takes the registry's answers from the caller. What {@code registry} throws passes through {@link #read}. */
    public static EventDecoder of(Settings settings, @Nullable Function<SchemaId, SchemaRegistry.Entry> registry) {
        return new EventDecoder(settings, registry);
    }

    /** As {@link #read}, for a record with no headers, and without any former identity. */
    public @Nullable ClaimUpdate decode(byte @Nullable [] key, byte @Nullable [] value, boolean ownFormat) {
        Event event = read(key, value, new RecordHeaders(), ownFormat);
        return event == null ? null : event.update;
    }

    /**
     * What one record says, in the base currency, or null if it says nothing and counts as ignored.
     *
     * @param ownFormat the record carries {@link ClaimSender#OWN_FORMAT_HEADER}, so no field mapping applies
     * @throws InvalidClaimException if the record is a reject
     * @throws ClusterException if the registry does not answer, so that the same record must be tried again
     */
    public @Nullable Event read(byte @Nullable [] key, byte @Nullable [] value, Headers headers, boolean ownFormat) {
        Debezium.Change change = value == null ? tombstone() : change(key, value, headers, ownFormat);
        if (change == null) {
            return null;
        }
        ClaimUpdate update = update(change.draft(), ownFormat);
        if (change.former() == null) {
            return new Event(
                    change.lapses() && update.claim() == null && update.version() == null ? update.lapse() : update,
                    null);
        }
        ClaimUpdate former = update(change.former(), ownFormat);
        // Two spellings may have one normal form.
        boolean same =
                former.id().equals(update.id()) && Objects.equals(former.transactionId(), update.transactionId());
        return new Event(update, same ? null : change.lapses() ? former.lapse() : former);
    }

    private ClaimUpdate update(ClaimDraft draft, boolean ownFormat) {
        ClaimUpdate update = ClaimRules.update(draft);
        if (amounts == Amounts.PAYMENTS && ownFormat && draft.rowTransaction != null) {
            update = update.inTransaction(draft.rowTransaction);
        }
        return currencies.inBase(amounts == null ? Amounts.unstated(update) : amounts.settle(update, ownFormat));
    }

    private Debezium.@Nullable Change change(byte @Nullable [] key, byte[] value, Headers headers, boolean ownFormat) {
        checkSize(value);
        if (ownFormat) {
            return new Debezium.Change(JsonEvents.draft(value));
        }
        if (format == Format.PLAIN && mapping.isEmpty() && AvroFraming.of(value) == null) {
            ClaimDraft draft = JsonEvents.draft(value);
            if (draft.get(EventField.CLAIM_ID) != null) {
                return new Debezium.Change(draft);
            }
        }
        RecordReader.Content content = reader.value(value);
        Map<?, ?> fields = content.fields();
        if (fields == null) {
            Map<?, ?> columns = content.blank();
            return format == Format.DEBEZIUM
                            && columns != null
                            && !(columns.containsKey("op") && columns.containsKey("after"))
                    ? debezium.deleted(new ForeignRow(columns, false), rowKey(key, headers))
                    : tombstone();
        }
        if (Debezium.isEnvelope(fields)) {
            return debezium.change(new ForeignRow(fields, !content.typed()), rowKey(key, headers));
        }
        return format == Format.DEBEZIUM
                ? debezium.flattened(new ForeignRow(fields, !content.typed()), rowKey(key, headers))
                : new Debezium.Change(mapping.draft(new ForeignRow(fields, false)));
    }

    private RowKey rowKey(byte @Nullable [] key, Headers headers) {
        Header next = headers.lastHeader(RowKey.NEW_KEY);
        return new RowKey(
                () -> keyRow(key),
                next != null || headers.lastHeader(RowKey.OLD_KEY) != null,
                () -> keyRow(next == null ? null : next.value()));
    }

    /** Empty if it cannot be read: what needs it is then rejected for what it lacks. */
    private ForeignRow keyRow(byte @Nullable [] key) {
        if (key == null || (AvroFraming.of(key) == null && (key.length == 0 || key[0] != '{'))) {
            return NO_KEY;
        }
        try {
            checkSize(key);
            RecordReader.Content content = reader.key(key);
            return content.fields() == null ? NO_KEY : new ForeignRow(content.fields(), !content.typed());
        } catch (InvalidClaimException unreadable) {
            return NO_KEY;
        }
    }

    private Debezium.@Nullable Change tombstone() {
        if (format == Format.DEBEZIUM) {
            debezium.checkTombstone();
            return null;
        }
        throw new InvalidClaimException("The record has no value. To remove a claim, send its claim_id with status"
                + " \"withdrawn\". If Debezium sent it, set feed.format: debezium.");
    }

    static void checkSize(byte[] event) {
        if (event.length > ClaimLimits.MAX_RECORD_BYTES) {
            throw new InvalidClaimException("The event is over the limit of " + ClaimLimits.MAX_RECORD_BYTES
                    + " bytes. Send one claim per event, without attachments.");
        }
    }
}
