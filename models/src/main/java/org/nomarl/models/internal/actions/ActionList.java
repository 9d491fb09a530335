package org.nomarl.models.internal.actions;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.nomarl.env.JointAction;

/** Indexes actions for tables and caches: by action number with one subchannel, otherwise in order of first use. */
public final class ActionList {
    private final boolean numbered;
    private final Map<JointAction, Integer> places = new LinkedHashMap<>();

    /** An empty list. If {@code numbered}, every action has a number of its own, which is its index. */
    public ActionList(boolean numbered) {
        this.numbered = numbered;
    }

    public int placeOf(JointAction action) {
        return numbered ? action.number() : places.computeIfAbsent(action, unused -> places.size());
    }

    /** The actions in index order; empty if the indices are the actions' own numbers. */
    public List<JointAction> listed() {
        return List.copyOf(places.keySet());
    }
}
