// A repairable system as one would simulate it in C++: a priority queue of events, and the standard distributions.
// The system is a series of votes, whose counts are kept up event by event. Lives are Weibull and repairs lognormal.
// Reads `horizon trials crews votes`, and for each vote `count k shape scale mu sigma`. Prints JSON.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <iostream>
#include <queue>
#include <random>
#include <vector>

struct Vote {
  int count, k, working;
  std::weibull_distribution<double> life;
  std::lognormal_distribution<double> repair;
};

struct Unit {
  Vote* vote;
  bool works;
};

struct Event {
  double time;
  int unit;
  bool operator<(const Event& other) const { return time > other.time; }
};

/** Keeps its memory from trial to trial. */
struct EventQueue : std::priority_queue<Event> {
  void clear() { c.clear(); }
};

struct Sums {
  double available = 0, reliable = 0, failures = 0, downtime = 0, downtimeSquared = 0, events = 0;
};

Sums simulate(std::vector<Vote>& votes, int crews, double horizon, int trials) {
  std::vector<Unit> units;
  for (Vote& vote : votes) units.insert(units.end(), vote.count, {&vote, true});
  std::mt19937_64 random(1);
  EventQueue events;
  std::queue<int> waiting;
  Sums sums;
  for (int trial = 0; trial < trials; trial++) {
    events.clear();
    while (!waiting.empty()) waiting.pop();
    for (Vote& vote : votes) vote.working = vote.count;
    for (int i = 0; i < int(units.size()); i++) {
      units[i].works = true;
      events.push({units[i].vote->life(random), i});
    }
    int freeCrews = crews, votesDown = 0, failures = 0, handled = 0;
    double downSince = 0, downtime = 0;
    for (; events.top().time <= horizon; handled++) {
      const auto [now, i] = events.top();
      events.pop();
      Vote& vote = *units[i].vote;
      units[i].works = !units[i].works;
      if (units[i].works) {
        events.push({now + vote.life(random), i});
        if (waiting.empty()) {
          freeCrews++;
        } else {
          events.push({now + units[waiting.front()].vote->repair(random), waiting.front()});
          waiting.pop();
        }
        if (++vote.working == vote.k && --votesDown == 0) downtime += now - downSince;
      } else {
        if (freeCrews == 0) {
          waiting.push(i);
        } else {
          freeCrews--;
          events.push({now + vote.repair(random), i});
        }
        if (vote.working-- == vote.k && votesDown++ == 0) {
          failures++;
          downSince = now;
        }
      }
    }
    if (votesDown > 0) downtime += horizon - downSince;
    sums.available += votesDown == 0;
    sums.reliable += failures == 0;
    sums.failures += failures;
    sums.downtime += downtime;
    sums.downtimeSquared += downtime * downtime;
    sums.events += handled;
  }
  return sums;
}

int main() {
  double horizon;
  int trials, crews, size;
  std::cin >> horizon >> trials >> crews >> size;
  std::vector<Vote> votes(size);
  for (Vote& vote : votes) {
    double shape, scale, mu, sigma;
    std::cin >> vote.count >> vote.k >> shape >> scale >> mu >> sigma;
    vote.life = std::weibull_distribution<double>(shape, scale);
    vote.repair = std::lognormal_distribution<double>(mu, sigma);
  }

  Sums sums;
  std::vector<double> times(5);
  for (double& ms : times) {
    const auto start = std::chrono::steady_clock::now();
    sums = simulate(votes, crews, horizon, trials);
    ms = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
  }
  std::sort(times.begin(), times.end());
  std::printf(
      R"({"ms":%g,"availability":%g,"reliability":%g,"failures":%g,"downtime":%g,"downtimeSquared":%g,"events":%g})",
      times[times.size() / 2], sums.available / trials, sums.reliable / trials, sums.failures / trials,
      sums.downtime / trials, sums.downtimeSquared / trials, sums.events / trials);
}
