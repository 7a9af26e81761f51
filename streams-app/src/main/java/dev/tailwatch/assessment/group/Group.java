package dev.tailwatch.assessment.group;

import dev.tailwatch.assessment.Assessment;
import dev.tailwatch.assessment.Measure;
import dev.tailwatch.assessment.Room;
import dev.tailwatch.settings.GroupSettings;
import dev.tailwatch.window.ClaimWindow;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A group with the latest report of each of its members. */
public final class Group {
    final GroupSettings settings;

    /** Those that have claims, in the order of the settings. */
    final Map<String, Member> members = new LinkedHashMap<>();

    /** Under the group's own name. It is empty unless a portfolio had that name before the group. */
    final ClaimWindow namesake;

    public Group(GroupSettings settings, Map<String, Member> reports, ClaimWindow namesake) {
        this.settings = settings;
        this.namesake = namesake;
        for (String name : settings.portfolios()) {
            Member member = reports.get(name);
            if (member != null) {
                members.put(name, member);
            }
        }
    }

    /** The latest of the members'. */
    public @Nullable LocalDate asOf() {
        return dates(Member::asOf).max(Comparator.naturalOrder()).orElse(null);
    }

    /** Of the member observed least, whose estimate renews itself fastest. */
    public long observedDays() {
        return members.values().stream().mapToLong(Member::observedDays).min().orElse(0);
    }

    /** Its claims and their total are the members' together. */
    public Assessment assessment(Map<String, Measure> measures, List<String> notes, List<Assessment.Doubt> doubts) {
        SortedSet<String> currencies = currencies();
        return new Assessment(
                namesake.portfolio(),
                asOf(),
                dates(Member::windowFrom).min(Comparator.naturalOrder()).orElse(null),
                sum(Member::claims),
                sum(Member::nilClaims),
                sum(Member::outsideWindow),
                currencies.size() > 1
                        ? 0
                        : members.values().stream().mapToDouble(Member::total).sum(),
                currencies.size() == 1 ? currencies.first() : null,
                null,
                0,
                List.of(),
                measures,
                notes,
                doubts,
                List.of(),
                settings.portfolios());
    }

    SortedSet<String> currencies() {
        return members.values().stream()
                .flatMap(member -> member.currencies().stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Such as "motor in EUR, marine in USD". */
    String currenciesByMember() {
        return Room.listed(
                ", ",
                members.entrySet().stream()
                        .map(member -> member.getKey() + " in "
                                + (member.getValue().currencies().isEmpty()
                                        ? "no stated currency"
                                        : Room.listed(" and ", member.getValue().currencies())))
                        .toList());
    }

    /** Why each member that has no law has none. */
    Map<String, String> missing() {
        Map<String, String> reasons = new LinkedHashMap<>();
        for (String name : settings.portfolios()) {
            Member member = members.get(name);
            String reason = member == null ? "it has no claims" : member.reason();
            if (reason != null) {
                reasons.put(name, reason);
            }
        }
        return reasons;
    }

    /** The members that each event has struck, for the events that have struck several. */
    SortedMap<String, List<String>> sharedEvents() {
        SortedMap<String, List<String>> struck = new TreeMap<>();
        members.forEach((name, member) -> member.events()
                .forEach(event -> struck.computeIfAbsent(event, first -> new ArrayList<>())
                        .add(name)));
        struck.values().removeIf(names -> names.size() < 2);
        return struck;
    }

    private Stream<LocalDate> dates(Function<Member, @Nullable LocalDate> date) {
        return members.values().stream().map(date).filter(Objects::nonNull);
    }

    private long sum(ToLongFunction<Member> count) {
        return members.values().stream().mapToLong(count).sum();
    }
}
