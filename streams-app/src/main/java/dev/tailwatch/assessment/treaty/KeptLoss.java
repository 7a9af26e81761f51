package dev.tailwatch.assessment.treaty;

import dev.tailwatch.assessment.model.PaidLosses;
import dev.tailwatch.math.Confidence;
import dev.tailwatch.math.group.MemberLoss;
import dev.tailwatch.settings.PortfolioSettings;
import java.util.HashMap;
import java.util.Map;

/** The law of what a portfolio keeps of a year's losses, from which its own capital and its groups' are read. */
public final class KeptLoss {
    private final PortfolioSettings settings;
    private final PaidLosses paid;
    private final NetLosses net;
    private final Map<Confidence, MemberLoss> laws = new HashMap<>();

    public KeptLoss(PortfolioSettings settings, PaidLosses paid, NetLosses net) {
        this.settings = settings;
        this.paid = paid;
        this.net = net;
    }

    public MemberLoss at(Confidence confidence) {
        return laws.computeIfAbsent(
                confidence,
                level -> settings.reinsurance().treaties().isEmpty()
                        ? MemberLoss.of(paid.region(level))
                        : net.estimates(level).member());
    }
}
