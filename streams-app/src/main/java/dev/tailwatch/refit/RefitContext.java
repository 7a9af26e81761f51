package dev.tailwatch.refit;

import dev.tailwatch.book.PaneMemory;
import dev.tailwatch.book.SnapshotMemory;
import dev.tailwatch.intake.KnownPortfolios;
import dev.tailwatch.settings.LiveSettings;
import dev.tailwatch.wire.kafka.Topic;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;

/**
 * What all the refit tasks of an instance share.
 *
 * @param behind whether the monitor has a backlog of records
 * @param encoder gives the bytes of a result, and throws if they would not fit a record
 * @param refitTimer takes the duration of each refit
 * @param warnAfter a refit that runs for longer is named in the log
 * @param codeVersion see {@link CodeVersion}; every portfolio is assessed again when it changes
 */
public record RefitContext(
        LiveSettings settings,
        RefitSettings pace,
        Peers peers,
        KnownPortfolios portfolios,
        LargeClaims large,
        RefitAllowance allowance,
        RefitPool pool,
        PaneMemory paneMemory,
        SnapshotMemory snapshotMemory,
        BooleanSupplier behind,
        BiFunction<Topic, Object, byte[]> encoder,
        Failures failures,
        Timer refitTimer,
        Duration warnAfter,
        long codeVersion) {}
