package android.content;

/** Stands in for the only class of Android's that the bindings name. */
public abstract class Context {}
