package dev.tailwatch.refit;

import dev.tailwatch.assessment.Experience;
import dev.tailwatch.assessment.group.Member;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The experience of every portfolio, whichever task holds it, as read back from the experience topic. */
public final class Peers {
    private final Map<String, Experience> byPortfolio = new TreeMap<>();
    private volatile List<Experience> all = List.of();

    public synchronized void accept(String portfolio, @Nullable Experience experience) {
        Experience before = experience == null ? byPortfolio.remove(portfolio) : byPortfolio.put(portfolio, experience);
        // A report to a group changes with every claim, and must not make credibility's portfolios due.
        if (!years(before).equals(years(experience))) {
            all = byPortfolio.values().stream()
                    .filter(peer -> !peer.years().isEmpty())
                    .map(peer -> new Experience(peer.portfolio(), peer.years(), null))
                    .toList();
        }
    }

    private static List<Experience.YearOfExperience> years(@Nullable Experience experience) {
        return experience == null ? List.of() : experience.years();
    }

    /** One that stays as this is now. */
    public synchronized Peers copy() {
        Peers copy = new Peers();
        copy.byPortfolio.putAll(byPortfolio);
        copy.all = all;
        return copy;
    }

    /** The reports of those of these portfolios that have made one. */
    public synchronized Map<String, Member> members(List<String> portfolios) {
        Map<String, Member> members = new HashMap<>();
        for (String portfolio : portfolios) {
            Experience experience = byPortfolio.get(portfolio);
            if (experience != null && experience.member() != null) {
                members.put(portfolio, experience.member());
            }
        }
        return members;
    }

    synchronized @Nullable Experience of(String portfolio) {
        return byPortfolio.get(portfolio);
    }

    /** The years of those that have any, by name. A new list after every change. */
    public List<Experience> all() {
        return all;
    }
}
