package dev.tailwatch.assessment.doubt;

import dev.tailwatch.settings.DoubtCode;
import java.util.List;

/**
 * One doubt as it was found.
 *
 * @param subject the claims or periods that it is about, in a form that stays the same while other claims arrive
 * @param problem one sentence that stands alone
 * @param advice the size of the effect, and the cure
 */
public record Finding(DoubtCode code, String subject, String problem, String advice) {
    /** The doubt that stands for faults in the program. It names the first few of the things that they struck. */
    public static Finding failed(List<String> what) {
        return new Finding(
                DoubtCode.FAILED,
                "",
                "Tailwatch failed on " + Naming.listed(what, what.size()) + ".",
                "A figure, a doubt or an alert may be missing. This is a fault in the program: the log names the error, so please report it.");
    }

    public String message() {
        return problem + " " + advice;
    }

    /** Tells a doubt that is already known from a new one of the same code. */
    public String identity() {
        return code.text() + ":" + subject;
    }
}
