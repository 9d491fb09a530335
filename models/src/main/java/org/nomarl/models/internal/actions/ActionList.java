package org.nomarl.models.internal.actions;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.nomarl.env.JointAction;

/** Gives actions small numbers for tables and caches: their own with one subchannel, and otherwise the order of their first use. */
public final class ActionList {
    private final boolean numbered;
    private final Map<JointAction, Integer> places = new LinkedHashMap<>();

    /** Whether every action has a number of its own. */
    public ActionList(boolean numbered) {
        this.numbered = numbered;
    }

    public int placeOf(JointAction action) {
        return numbered ? action.number() : places.computeIfAbsent(action, unused -> places.size());
    }

    /** By place; empty where places are the actions' own numbers. */
    public List<JointAction> listed() {
        return List.copyOf(places.keySet());
    }
}
