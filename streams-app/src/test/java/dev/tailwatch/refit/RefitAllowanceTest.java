package dev.tailwatch.refit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefitAllowanceTest {
    private static final int TICK_MILLIS = 50;
    private static final int MINUTE_MILLIS = 60_000;
    private static final int REFIT_MILLIS = 10;

    private final RefitAllowance allowance = new RefitAllowance(1, 1);
    private final RefitAllowance.Account account = allowance.new Account();

    @ParameterizedTest
    @CsvSource({"false, false, 0.9", "true, false, 0.4", "true, true, 0.08"})
    void refitsGiveWayToTheFeed(boolean claimsCome, boolean behind, double share) {
        int refits = 0;
        for (long now = TICK_MILLIS; now <= MINUTE_MILLIS; now += TICK_MILLIS) {
            if (claimsCome) {
                allowance.changeSeen(now);
            }
            account.earn(now, behind, true);
            for (; account.hasTimeLeft(); refits++) {
                account.spend(Duration.ofMillis(REFIT_MILLIS));
            }
        }
        assertThat((double) refits * REFIT_MILLIS / MINUTE_MILLIS).isCloseTo(share, within(0.01));
    }

    @Test
    void theOtherPortfoliosDoNotPayForASlowRefitInFull() {
        account.earn(MINUTE_MILLIS, false, true);
        account.spend(Duration.ofMinutes(5));
        assertThat(account.hasTimeLeft()).isFalse();

        account.earn(MINUTE_MILLIS + 300, false, true);
        assertThat(account.hasTimeLeft()).isTrue();
    }
}
