import com.github.restockd.mobile.*;

/** The calls of the manual's Kotlin example. It is compiled and not run, so that a renamed call fails the build. */
class Example implements App {
  @Override public String token() { return ""; }

  @Override public void dayChanged() {}

  void drive(String folder) throws Exception {
    Day day = Mobile.open(new Config("restock.example.com:443", "north", "2026-01-05", folder), this);
    Advice advice = day.advice();
    for (long i = 0; i < advice.getSteps().count(); i++) {
      Step step = advice.getSteps().get(i);
      if (step.getKind() == Mobile.StepReload) {
        System.out.println(step.getName() + ": leave with " + step.getAmounts().goods() + " " + day.unit());
      }
    }
    advice = day.serve(advice.getNextCustomer(), new Amounts(12, 9));
    day.foundClosed(advice.getNextCustomer());
    day.close();
  }
}
