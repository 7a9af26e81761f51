package dev.tailwatch.pipeline;

import dev.tailwatch.alerting.RuleProcessor;
import dev.tailwatch.alerting.Verdicts;
import dev.tailwatch.book.BookStore;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.claim.ClaimChange;
import dev.tailwatch.claim.LedgerEntry;
import dev.tailwatch.claim.LedgerInput;
import dev.tailwatch.claim.LedgerOutput;
import dev.tailwatch.intake.IntakeProcessor;
import dev.tailwatch.intake.RecordTimes;
import dev.tailwatch.ledger.LedgerProcessor;
import dev.tailwatch.ledger.SeenKeys;
import dev.tailwatch.refit.LargeClaims;
import dev.tailwatch.refit.RefitContext;
import dev.tailwatch.refit.RefitNews;
import dev.tailwatch.refit.RefitProcessor;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.wire.codec.ResultCodec;
import dev.tailwatch.wire.kafka.Cluster;
import dev.tailwatch.wire.kafka.Output;
import dev.tailwatch.wire.kafka.Placement;
import dev.tailwatch.wire.kafka.Result;
import dev.tailwatch.wire.kafka.Topic;
import dev.tailwatch.wire.stored.StoredEntries;
import java.io.Writer;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/** The path of a claim, from its topic to an alert. Stores and repartition topics are named for good: data lives in them. */
final class ClaimsTopology {
    static final String BY_CLAIM = "by-claim";
    static final String BY_PORTFOLIO = "by-portfolio";

    private final Cluster cluster;
    private final int partitions;
    private final BundleSize bundleSize;
    private final Bookmarks bookmarks;
    private final Commits commits;
    private final StreamsBuilder builder = new StreamsBuilder();

    private ClaimsTopology(
            Cluster cluster, int partitions, BundleSize bundleSize, Bookmarks bookmarks, Commits commits) {
        this.bookmarks = bookmarks;
        this.commits = commits;
        this.cluster = cluster;
        this.partitions = partitions;
        this.bundleSize = bundleSize;
    }

    /** {@code partitions} is the number of ledger tasks and of refit tasks. */
    static Topology build(
            Cluster cluster,
            int partitions,
            BundleSize bundleSize,
            Bookmarks bookmarks,
            RefitContext refit,
            Commits commits) {
        return new ClaimsTopology(cluster, partitions, bundleSize, bookmarks, commits).build(refit);
    }

    private Topology build(RefitContext refit) {
        LiveSettings settings = refit.settings();
        LargeClaims large = refit.large();
        SeenKeys seen = new SeenKeys();

        KStream<byte[], byte[]> events = builder.stream(
                cluster.name(Topic.CLAIMS),
                Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                        .withTimestampExtractor(new RecordTimes())
                        .withName("read-claims"));
        bookmark(events, "claims");

        KStream<String, Output<LedgerInput>> checked =
                events.process(() -> new IntakeProcessor(settings.file(), refit.portfolios()), Named.as("intake"));

        // Producers disagree on which partition a key belongs to, and may send none, so the input's is not trusted.
        KStream<String, LedgerInput> byClaim = repartition(
                onward(checked, "intake"),
                BY_CLAIM,
                BundleFormat.LEDGER_INPUTS,
                input -> input instanceof LedgerEntry entry
                        && isLarge(entry.update().claim(), large));

        KStream<String, Output<LedgerOutput>> entered = byClaim.process(
                () -> new LedgerProcessor(settings, seen),
                Named.as("ledger"),
                add(LedgerProcessor.store(), LedgerProcessor.tallyStore()));

        KStream<String, LedgerOutput> passedOn = onward(entered, "ledger");
        backToLedger(only(LedgerInput.Renamed.class, passedOn, "renamed"));

        // A fit needs all of a portfolio's claims in one task.
        KStream<String, ClaimChange> byPortfolio = repartition(
                only(ClaimChange.class, passedOn, "changes"),
                BY_PORTFOLIO,
                BundleFormat.CHANGES,
                change -> isLarge(change.before(), large) || isLarge(change.after(), large));

        // The refit reads the rules' states, to judge them on the pool. Only the rules' own stage writes them.
        KStream<String, Output<RefitNews<Verdicts>>> refits = byPortfolio.process(
                () -> new RefitProcessor<>(refit, partitions, RuleProcessor.judge(), commits::hurry),
                Named.as("refit"),
                add(BookStore.builder(), RefitProcessor.scheduleStore(), RuleProcessor.store()));

        KStream<String, Result> alerts = onward(refits, "refit")
                .process(() -> new RuleProcessor(refit, partitions), Named.as("rules"), RuleProcessor.STORE);
        write(alerts, "rules");

        return builder.build();
    }

    private static boolean isLarge(@Nullable Claim claim, LargeClaims large) {
        return claim != null && large.includes(claim.portfolio(), claim.amount());
    }

    /** Sends a stage's results to their topics, and returns what is meant for the next stage. */
    private <T> KStream<String, T> onward(KStream<String, Output<T>> stage, String name) {
        write(part(stage, Output::result, name + "-results"), name);
        return part(stage, Output::onward, name + "-onward");
    }

    private static <T, P> KStream<String, P> part(
            KStream<String, Output<T>> stage, Function<Output<T>, @Nullable P> part, String name) {
        return stage.processValues(() -> new Part<>(part), Named.as(name));
    }

    private static <T, P> KStream<String, P> only(Class<P> kind, KStream<String, T> stream, String name) {
        return stream.filter((key, value) -> kind.isInstance(value), Named.as(name + "-only"))
                .mapValues(value -> kind.cast(value), Named.as(name));
    }

    /** A topology cannot have a loop, so these go to the ledger's topic by its name, each in a bundle of its own. */
    @SuppressWarnings("removal") // The one abstract method of StreamPartitioner is the deprecated one.
    private void backToLedger(KStream<String, LedgerInput.Renamed> renamed) {
        String topic = cluster.applicationId() + "-" + BY_CLAIM + "-repartition";
        renamed.map(
                        (key, entry) -> KeyValue.pair(
                                Placement.of(key, partitions), Bundler.alone(key, StoredEntries.write(entry))),
                        Named.as("renamed-bundle"))
                .to(
                        (partition, bundle, context) -> topic,
                        Produced.with(Serdes.Integer(), Serdes.ByteArray())
                                .withStreamPartitioner(
                                        (name, partition, bundle, count) -> Optional.of(Set.of(partition)))
                                .withName("write-renamed"));
    }

    /** Moves each record to the task that holds its key. */
    @SuppressWarnings("removal") // The one abstract method of StreamPartitioner is the deprecated one.
    private <T> KStream<String, T> repartition(
            KStream<String, T> stream, String name, BundleFormat<T> format, Predicate<T> isLarge) {
        String reminder = name + "-reminder";
        KStream<Integer, byte[]> bundles = stream.process(
                        () -> new Bundler<>(format, partitions, reminder, (value, task) -> {
                            if (isLarge.test(value)) {
                                commits.hurry(task);
                            }
                        }),
                        Named.as(name + "-bundle"),
                        add(BeforeCommit.store(reminder)))
                .repartition(Repartitioned.with(Serdes.Integer(), Serdes.ByteArray())
                        .withName(name)
                        .withNumberOfPartitions(partitions)
                        .withStreamPartitioner((topic, partition, bundle, count) -> Optional.of(Set.of(partition))));
        bookmark(bundles, name);
        return bundles.process(() -> new Unbundler<>(format, bundleSize), Named.as(name + "-unbundle"));
    }

    private <K> void bookmark(KStream<K, byte[]> input, String name) {
        String stage = name + "-bookmark";
        String reminder = stage + "-reminder";
        KStream<String, Result> marks = input.process(
                () -> bookmarks.new Writer<K>(reminder), Named.as(stage), add(BeforeCommit.store(reminder)));
        write(marks, stage);
        // Every task has a bookmark, and it sends next to nothing.
        marks.process(commits.<String, Result>clock(), Named.as(name + "-commit-pace"));
    }

    private void write(KStream<String, Result> results, String stage) {
        Serde<Result> serde = Serdes.serdeFrom(new ResultSerializer(cluster.codec()), (topic, bytes) -> {
            throw new UnsupportedOperationException("The topology never reads its results");
        });
        results.to(
                (key, result, context) -> cluster.name(result.topic()),
                Produced.with(Serdes.String(), serde).withName("write-" + stage + "-results"));
    }

    private String[] add(StoreBuilder<?>... stores) {
        Stream.of(stores).forEach(builder::addStateStore);
        return Stream.of(stores).map(StoreBuilder::name).toArray(String[]::new);
    }

    private static final class Part<T, P> extends ContextualFixedKeyProcessor<String, Output<T>, P> {
        private final Function<Output<T>, @Nullable P> part;

        Part(Function<Output<T>, @Nullable P> part) {
            this.part = part;
        }

        @Override
        public void process(FixedKeyRecord<String, Output<T>> record) {
            P value = part.apply(record.value());
            if (value != null) {
                context().forward(record.withValue(value));
            }
        }
    }

    private record ResultSerializer(ResultCodec codec) implements Serializer<Result> {
        @Override
        public byte @Nullable [] serialize(String topicName, Result result) {
            if (result.content() instanceof byte[] encoded) {
                return encoded;
            }
            return result.content() == null ? null : codec.write(result.topic(), topicName, result.content());
        }
    }
}
