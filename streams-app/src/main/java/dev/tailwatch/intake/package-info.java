/**
 * From the bytes on the claims topic to a checked update, or to a reject with its cause.
 *
 * <p>{@link IntakeProcessor} gives each record to {@code EventDecoder}, which fills a {@code ClaimDraft} for
 * {@code ClaimRules}. Our own JSON goes straight there through {@code JsonEvents}. Anything else is opened by
 * {@code RecordReader} into a {@code ForeignRow}, taken out of its envelope by {@code Debezium}, and read field by field
 * by {@code FieldMapping}.
 *
 * <p>With a schema registry, {@code HoldingConsumer} decodes each record before the topology gets it, so that one
 * whose schema is not at hand can stay on its topic while {@link RegistryWait} asks for it.
 *
 * <p>{@code ClaimSender} and {@link RejectLog} go the other way: they write to the claims topic.
 */
@NullMarked
package dev.tailwatch.intake;

import org.jspecify.annotations.NullMarked;
