package dev.tailwatch.assessment.doubt;

import dev.tailwatch.assessment.catalogue.Figures;
import dev.tailwatch.assessment.treaty.Erosion;
import dev.tailwatch.math.reinsurance.Recoveries;
import dev.tailwatch.math.reinsurance.Treaty;
import dev.tailwatch.settings.DoubtCode;
import dev.tailwatch.settings.PortfolioSettings;
import java.util.function.Consumer;

/** Net figures describe a fresh treaty year, so they are too low while a layer cannot pay one more full loss. */
record UsedCover(PortfolioSettings settings, Erosion erosion) implements Check {
    @Override
    public void look(Consumer<Finding> found) {
        if (settings.reinsurance().treaties().isEmpty()) {
            return;
        }
        for (Recoveries.Account account : erosion.accounts()) {
            Treaty treaty = account.treaty();
            if (treaty.isPerLoss()
                    && account.erosion() > 0
                    && account.coverLeft() < treaty.share() * Math.min(treaty.cover(), treaty.limit() / 2)) {
                found.accept(
                        new Finding(
                                DoubtCode.COVER_USED,
                                treaty.name() + " " + erosion.year().from(),
                                "Treaty " + treaty.name() + " has "
                                        + (account.coverLeft() > 0
                                                ? "only " + Figures.money(account.coverLeft())
                                                : "no")
                                        + " cover left until " + erosion.year().to() + ".",
                                "Net figures take its cover as whole, so they are too low until then. Remove the treaty to see them without it, or add the cover that you have bought since."));
            }
        }
    }
}
