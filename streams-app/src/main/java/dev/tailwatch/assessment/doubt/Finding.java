package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.Room;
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
    private static final int ROOM = 80_000;

    /** The gravest doubts, as many as one assessment or alert has room for. */
    public static List<Finding> thatFit(List<Finding> doubts) {
        return Room.first(ROOM, doubts, Finding::message);
    }

    public String message() {
        return problem + " " + advice;
    }

    /** Tells a doubt that is already known from a new one of the same code. */
    public String identity() {
        return code.text() + ":" + subject;
    }
}
