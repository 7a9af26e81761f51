package dev.tailwatch.assessment.group;

import dev.tailwatch.assessment.Room;
import dev.tailwatch.assessment.doubt.Finding;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.math.group.MemberLoss;
import dev.tailwatch.math.group.YearLaw;
import dev.tailwatch.window.ClaimWindow;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a group needs to know of one of its portfolios, field for field as {@code Experience.avsc} documents it.
 *
 * @param events the codes of its largest events
 * @param reason why it has no laws, if it has none
 * @param laws the best estimate of its net year, then the one with the least capital and, if that is bounded, the one
 *     with the most and any others
 */
public record Member(
        @Nullable LocalDate asOf,
        @Nullable LocalDate windowFrom,
        long observedDays,
        long claims,
        long nilClaims,
        long outsideWindow,
        double total,
        List<String> currencies,
        boolean catchingUp,
        List<MemberDoubt> doubts,
        List<String> events,
        @Nullable String reason,
        List<Law> laws,
        double surplusChange) {

    private static final int MOST_EVENTS = 500;
    private static final int ROOM_FOR_EVENTS = 200_000;

    /** A doubt that nobody has accepted. See {@link Finding}. */
    public record MemberDoubt(String code, String subject, String problem) {}

    /** A {@link YearLaw} as JSON can hold it: an infinite mean and shortfall are null. */
    public record Law(
            List<Double> quantiles,
            @Nullable Double mean,
            @Nullable Double shortfall) {
        static Law of(YearLaw law) {
            boolean finite = Double.isFinite(law.mean());
            return new Law(
                    Arrays.stream(law.quantiles()).boxed().toList(),
                    finite ? law.mean() : null,
                    finite ? law.expectedShortfall() : null);
        }

        YearLaw read() {
            return YearLaw.of(
                    quantiles.stream().mapToDouble(Double::doubleValue).toArray(),
                    Objects.requireNonNullElse(mean, Double.POSITIVE_INFINITY),
                    Objects.requireNonNullElse(shortfall, Double.POSITIVE_INFINITY));
        }
    }

    public static List<Law> laws(MemberLoss loss) {
        return Stream.concat(Stream.of(loss.centre()), loss.alternatives().stream())
                .map(Law::of)
                .toList();
    }

    public static Member of(
            ClaimWindow window,
            boolean catchingUp,
            @Nullable String reason,
            List<Law> laws,
            double surplusChange,
            List<Finding> doubts) {
        boolean dated = window.precision() != LossDate.Precision.NONE;
        return new Member(
                dated ? window.asOf() : null,
                dated ? window.from() : null,
                window.observedDays(),
                window.claims(),
                window.nilClaims(),
                window.outsideWindow(),
                window.total(),
                List.copyOf(window.currencies()),
                catchingUp,
                doubts.stream()
                        .map(doubt -> new MemberDoubt(doubt.code().text(), doubt.subject(), doubt.problem()))
                        .toList(),
                Room.first(ROOM_FOR_EVENTS, window.largestEvents(MOST_EVENTS), code -> code).stream()
                        .sorted()
                        .toList(),
                reason,
                laws,
                surplusChange);
    }

    MemberLoss loss() {
        List<YearLaw> all = laws.stream().map(Law::read).toList();
        return all.size() == 2
                ? new MemberLoss(all.get(0), all.get(1), null)
                : new MemberLoss(all.get(0), all.get(1), all.get(2), all.subList(3, all.size()));
    }
}
