package dev.tailwatch.cli;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.claim.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Says when a portfolio's doubts change, and keeps quiet through the refits between. */
final class NewDoubts {
    private final Map<String, List<String>> codesByPortfolio = new HashMap<>();

    synchronized List<String> of(Assessment assessment) {
        List<String> codes =
                assessment.doubts().stream().map(Assessment.Doubt::code).toList();
        String portfolio = assessment.portfolio();
        if (codes.equals(Objects.requireNonNullElse(codesByPortfolio.put(portfolio, codes), List.of()))) {
            return List.of();
        }
        if (codes.isEmpty()) {
            return List.of(Text.oneLine(portfolio + " is no longer in doubt."));
        }
        return assessment.doubts().stream()
                .map(doubt -> Text.oneLine(portfolio + " is in doubt (" + doubt.code() + "): " + doubt.message()))
                .toList();
    }
}
