package dev.tailwatch.assessment;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tailwatch.assessment.doubt.CurrencyDoubt;
import dev.tailwatch.assessment.group.Member;
import dev.tailwatch.assessment.model.CompleteBlocks;
import dev.tailwatch.book.Book;
import dev.tailwatch.claim.LossDate;
import dev.tailwatch.settings.PortfolioSettings;
import dev.tailwatch.window.Block;
import dev.tailwatch.window.ClaimWindow;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What other assessments need to know of a portfolio.
 *
 * @param years for credibility: its complete years that have a volume in the settings
 * @param member for its groups; null if it is in none
 */
public record Experience(
        String portfolio,
        List<YearOfExperience> years,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Member member) {

    /** One calendar year's claims total, and the volume it is a ratio of. */
    public record YearOfExperience(int year, double total, double volume) {}

    /** The years alone, as the other portfolios' credibility needs them. Empty for a portfolio with none. */
    public static Optional<Experience> of(Book book, PortfolioSettings settings, LocalDate today) {
        if (settings.volumes().isEmpty()) {
            return Optional.empty();
        }
        // The portfolio's own study meets the same fault, and reports it.
        List<YearOfExperience> years = Failure.catching(
                "the years for credibility",
                () -> {
                    try (ClaimWindow window = new ClaimWindow(book, settings.window(), today)) {
                        return years(window, settings);
                    }
                },
                failure -> List.of());
        return years.isEmpty() ? Optional.empty() : Optional.of(new Experience(book.portfolio(), years, null));
    }

    static List<YearOfExperience> years(ClaimWindow window, PortfolioSettings settings) {
        // A total of several currencies, or of the wrong one, would spoil the figures of every other portfolio.
        if (settings.volumes().isEmpty()
                || window.precision() == LossDate.Precision.NONE
                || CurrencyDoubt.of(window.currencies(), settings.baseCurrency())
                        .isPresent()) {
            return List.of();
        }
        List<YearOfExperience> years = new ArrayList<>();
        for (Block year : CompleteBlocks.storedYears(window, settings.window())) {
            Double volume = settings.volumes().get(year.start().getYear());
            if (volume != null) {
                years.add(new YearOfExperience(year.start().getYear(), year.total(), volume));
            }
        }
        return years;
    }
}
