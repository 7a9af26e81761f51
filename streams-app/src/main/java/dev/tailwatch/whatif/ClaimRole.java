package dev.tailwatch.whatif;

import dev.tailwatch.assessment.Study;
import dev.tailwatch.assessment.treaty.Erosion;
import dev.tailwatch.claim.Claim;
import dev.tailwatch.math.UndefinedException;
import dev.tailwatch.settings.WindowSettings;
import dev.tailwatch.window.ClaimWindow;
import dev.tailwatch.window.Loss;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part that a claim plays in its portfolio's figures.
 *
 * @param amountInTail as it is fitted: adjusted to the coming year, and where the basis is occurrence its event's sum
 * @param eventTotal of the claims in the portfolio that share its event
 * @param treaties those that pay; null if that cannot be worked out
 */
public record ClaimRole(
        boolean inWindow,
        boolean inTail,
        @Nullable Double threshold,
        @Nullable Double amountInTail,
        boolean inStorm,
        @Nullable Double eventTotal,
        @Nullable List<Erosion.Payment> treaties) {

    public static ClaimRole of(Claim claim, Scenario scenario) {
        return scenario.study(study -> of(claim, study));
    }

    private static ClaimRole of(Claim claim, Study study) {
        ClaimWindow window = study.window();
        String eventId = claim.isNil() ? null : claim.details().eventId();
        Loss event = eventId == null ? null : window.event(eventId);
        boolean summed = event != null && study.settings().window().basis() == WindowSettings.Basis.OCCURRENCE;
        Claim counted = event != null && summed ? event.claim() : claim;
        boolean fitted = window.currencies().size() <= 1;
        Double amountInTail = !fitted
                ? null
                : study.models().fits().claims().stream()
                        .filter(loss -> loss.pane().series().isSums() == summed
                                && loss.claim().id().equals(counted.id()))
                        .map(Loss::amount)
                        .findFirst()
                        .orElse(null);
        return new ClaimRole(
                window.counts(counted.occurred().date()),
                amountInTail != null,
                fitted ? study.models().fits().threshold() : null,
                amountInTail,
                event != null && event.pane().series().isOfStorms(),
                event == null ? null : event.amount(),
                fitted ? treaties(claim, event == null ? claim : event.claim(), study) : null);
    }

    private static @Nullable List<Erosion.Payment> treaties(Claim claim, Claim event, Study study) {
        try {
            return study.erosion().paymentsOn(claim, event.occurred().date());
        } catch (UndefinedException e) {
            return null;
        }
    }
}
