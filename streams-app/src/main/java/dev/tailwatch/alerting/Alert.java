package dev.tailwatch.alerting;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A change in the state of one rule for one portfolio, field for field as {@code Alert.avsc} documents it. The latest
 * record of a portfolio and rule is that rule's state.
 */
public record Alert(
        String id,
        String portfolio,
        String rule,
        String measure,
        State state,
        @Nullable State previousState,
        String direction,
        double limit,
        @Nullable Double value,
        @Nullable Double lower,
        @Nullable Double upper,
        boolean infinite,
        @Nullable Double valueBefore,
        @Nullable LocalDate asOf,
        Instant raisedAt,
        String summary,
        List<Driver> drivers) {

    /** Refuses JSON that only looks like an alert, so that no reader of the topic trips over it later. */
    public Alert {
        if (Stream.of(id, portfolio, rule, measure, state, raisedAt, summary, drivers)
                        .anyMatch(Objects::isNull)
                || !id.matches("[\\w-]{1,64}")) {
            throw new IllegalArgumentException("an alert needs a plain id and all its fields");
        }
        drivers = List.copyOf(drivers);
    }

    /** Where a rule stands. */
    public enum State {
        WARNING,
        CRITICAL,
        RESOLVED;

        public boolean isOpen() {
            return this != RESOLVED;
        }

        /** The public spelling. */
        @JsonValue
        public String text() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A claim that moved the measure.
     *
     * @param amount 0 for a claim that was withdrawn or left the portfolio
     * @param amountBefore null for a new claim
     */
    public record Driver(
            String claimId,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String source,

            @Nullable String occurredAt,
            double amount,
            @Nullable Double amountBefore) {}
}
