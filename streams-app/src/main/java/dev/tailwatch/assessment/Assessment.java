package dev.tailwatch.assessment;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.settings.DoubtCode;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The figures of one portfolio or group, field for field as {@code Assessment.avsc} documents them. */
public record Assessment(
        String portfolio,
        @Nullable LocalDate asOf,
        @Nullable LocalDate windowFrom,
        long claims,
        long nilClaims,
        long outsideWindow,
        double total,
        @Nullable String currency,
        @Nullable Double threshold,
        long exceedances,
        List<LargeClaim> largest,
        Map<String, Measure> measures,
        List<String> notes,
        List<Doubt> doubts,
        List<Adjustment> adjustments,
        List<String> members) {

    /** How many of the largest claims an assessment lists. */
    public static final int LARGEST = 10;

    /** The topics still hold assessments of the first release, which have no doubts, adjustments or members. */
    public Assessment {
        doubts = Objects.requireNonNullElse(doubts, List.of());
        adjustments = Objects.requireNonNullElse(adjustments, List.of());
        members = Objects.requireNonNullElse(members, List.of());
    }

    /** One with no figures, for a portfolio that could not be assessed at all. {@code what} is as in {@link Failure}. */
    public static Assessment failed(String portfolio, String what) {

        List<Doubt> doubts =
                List.of(new Doubt(DoubtCode.FAILED.text(), Failure.problem(List.of(what)) + " " + Failure.ADVICE));
        return new Assessment(
                portfolio, null, null, 0, 0, 0, 0, null, null, 0, List.of(), Map.of(), List.of(), doubts, List.of(),
                List.of());
    }

    /** Positive and nil claims, inside the window and outside. */
    public long storedClaims() {
        return claims + nilClaims + outsideWindow;
    }

    /** A correction that was made to the claims as recorded. What {@code size} measures depends on the code. */
    public record Adjustment(String code, String message, double size) {}

    /** Something that may make the headline figures too low or meaningless. The message's first sentence stands alone. */
    public record Doubt(String code, String message) {}

    /** One of the largest losses in the window. */
    public record LargeClaim(
            String claimId,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String source,

            @Nullable String occurredAt,
            double amount) {

        static LargeClaim of(Claim claim) {
            return new LargeClaim(
                    claim.id().id(), claim.id().sourceOrNull(), claim.occurred().text(), claim.amount());
        }
    }
}
