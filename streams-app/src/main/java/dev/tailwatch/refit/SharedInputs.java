package dev.tailwatch.refit;

import dev.tailwatch.assessment.Experience;
import dev.tailwatch.claim.Days;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.settings.WindowSettings;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** What every portfolio's assessment depends on besides its claims: the code, the settings, the peers and the date. */
record SharedInputs(long code, long settingsVersion, List<Experience> peers, long peersHash, LocalDate today) {
    static final SharedInputs UNKNOWN = new SharedInputs(0, -1, List.of(), 0, LocalDate.EPOCH);

    /** Empty if nothing has changed. */
    Optional<SharedInputs> changed(RefitContext shared, long now) {
        long version = shared.settings().version();
        List<Experience> all = shared.peers().all();
        LocalDate day = Days.of(now);
        return version == settingsVersion && all.equals(peers) && day.equals(today)
                ? Optional.empty()
                : Optional.of(new SharedInputs(shared.codeVersion(), version, all, Fingerprint.of(all), day));
    }

    /** Changes when a portfolio with these settings must be assessed again although its claims are the same. */
    long hashFor(PortfolioSettings settings) {
        return Fingerprint.of(List.of(
                code,
                Freshness.stamp(settings),
                settings.volumes().isEmpty() ? 0 : peersHash,
                settings.window().clock() == WindowSettings.AsOf.WALL ? today : ""));
    }
}
