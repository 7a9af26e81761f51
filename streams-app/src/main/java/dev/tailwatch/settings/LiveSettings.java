package dev.tailwatch.settings;

import dev.tailwatch.claim.Names;
import dev.tailwatch.claim.Text;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The settings file under the overrides from the settings topic, which win key by key. Safe across threads. */
public final class LiveSettings {
    private static final int MAX_OVERRIDE_LENGTH = 64 * 1024;

    /** The revision of a portfolio that has no override, which stays so when compaction drops a removal. */
    public static final long NO_REVISION = -1;

    /**
     * A portfolio's settings at one moment.
     *
     * @param override as it was sent
     * @param revision the offset at which the override was written to the settings topic
     */
    public record InForce(
            PortfolioSettings settings, @Nullable String override, long revision) {}

    private final Settings file;
    private final Consumer<PortfolioSettings> check;
    private final Map<String, InForce> overrides = new ConcurrentHashMap<>();
    private final Map<String, String> refusals = new ConcurrentHashMap<>();
    private final AtomicLong version = new AtomicLong();

    /** {@code check} throws {@link SettingsException} for what only later stages can judge, such as a rule's measure. */
    public LiveSettings(Settings file, Consumer<PortfolioSettings> check) {
        this.file = file;
        this.check = check;
        check.accept(file.defaults());
        file.portfolioNames().forEach(name -> check.accept(file.of(name)));
        file.groups().names().forEach(name -> check.accept(file.of(name)));
    }

    public Settings file() {
        return file;
    }

    public PortfolioSettings of(String portfolio) {
        return inForce(portfolio).settings;
    }

    public InForce inForce(String portfolio) {
        InForce override = overrides.get(Names.normal(portfolio));
        return override == null ? new InForce(file.of(portfolio), null, NO_REVISION) : override;
    }

    /** The defaults, and the settings of every portfolio that has its own. */
    public Stream<PortfolioSettings> all() {
        return Stream.concat(
                Stream.of(file.defaults()),
                Stream.concat(file.portfolioNames().stream(), overrides.keySet().stream())
                        .map(this::of));
    }

    /** The override in force, as it was sent. */
    public @Nullable String override(String portfolio) {
        return inForce(portfolio).override;
    }

    /** What an override would give, without applying it. Throws {@link SettingsException} if it is not valid. */
    public PortfolioSettings validate(String portfolio, String json) {
        if (json.length() > MAX_OVERRIDE_LENGTH) {
            throw new SettingsException("A portfolio's settings are over the limit of " + MAX_OVERRIDE_LENGTH
                    + " characters. Move some to the settings file.");
        }
        PortfolioSettings settings = file.of(portfolio, json);
        check.accept(settings);
        return settings;
    }

    /** For an override that no topic has numbered. */
    public void accept(String key, @Nullable String json) {
        accept(key, json, version.get());
    }

    /** Takes a record of the settings topic. Null removes the override; an invalid one changes nothing and throws. One whose only fault is a rule that cannot fire is applied, and listed in {@link #refusals}. */
    public void accept(String key, @Nullable String json, long revision) {
        String portfolio = Names.normal(key);
        try {
            if (json == null) {
                overrides.remove(portfolio);
            } else {
                overrides.put(portfolio, new InForce(validate(portfolio, json), json, revision));
            }
            refusals.remove(portfolio);
            version.incrementAndGet();
        } catch (IdleRuleException e) {
            // The first release stored such rules. Refusing the record would drop the capital and the sound rules
            // beside it.
            String sent = Objects.requireNonNull(json);
            overrides.put(portfolio, new InForce(file.of(portfolio, sent), sent, revision));
            refusals.put(portfolio, e.getMessage() + " The other settings are in force.");
            version.incrementAndGet();
            LoggerFactory.getLogger(LiveSettings.class)
                    .warn("Portfolio {}: {}", Text.quoted(portfolio), refusals.get(portfolio));
        } catch (SettingsException e) {
            refusals.put(portfolio, String.valueOf(e.getMessage()));
            throw e;
        }
    }

    /** Why the latest record for a portfolio was not applied in full, by portfolio. */
    public Map<String, String> refusals() {
        return Collections.unmodifiableMap(refusals);
    }

    /** Rises with every change. */
    public long version() {
        return version.get();
    }
}
