// Plays a recording (see Recording.java) through Bullet's btDbvtBroadphase, with an exact sphere
// test on the pairs that it finds.
//
//   bullet FILE immediate|deferred count STEPS     prints "enters leaves" after each step
//   bullet FILE immediate|deferred time SECONDS    warms up, then prints nanoseconds a move

#include <btBulletCollisionCommon.h>

#include <chrono>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

namespace {

struct Step {
  std::vector<int32_t> ids;
  std::vector<double> positions;
};

struct Sphere {
  double centre[3];
  double radius;
  long movedAt;
  btBroadphaseProxy* proxy;
};

template <typename T>
std::vector<T> readArray(std::istream& in) {
  int32_t length = 0;
  in.read(reinterpret_cast<char*>(&length), sizeof length);
  std::vector<T> values(length);
  in.read(reinterpret_cast<char*>(values.data()), length * sizeof(T));
  return values;
}

class Player {
 public:
  long enters = 0;
  long leaves = 0;

  Player(std::istream& in, bool deferred) {
    auto header = readArray<int32_t>(in);
    dimensions = header[0];
    auto radii = readArray<double>(in);
    auto start = readArray<double>(in);
    steps.resize(header[1]);
    for (Step& step : steps) {
      step.ids = readArray<int32_t>(in);
      step.positions = readArray<double>(in);
    }
    broadphase.m_deferedcollide = deferred;
    spheres.resize(radii.size());
    for (size_t id = 0; id < spheres.size(); id++) {
      Sphere& sphere = spheres[id];
      sphere.radius = radii[id];
      place(sphere, &start[id * dimensions]);
      sphere.proxy = broadphase.createProxy(corner(sphere, -1), corner(sphere, 1),
                                            SPHERE_SHAPE_PROXYTYPE, &sphere, 1, -1, nullptr);
    }
    broadphase.optimize();
    match();
  }

  // Plays the next step and returns how many moves it had.
  size_t step() {
    const Step& step = steps[played++ % steps.size()];
    for (size_t i = 0; i < step.ids.size(); i++) {
      Sphere& sphere = spheres[step.ids[i]];
      place(sphere, &step.positions[i * dimensions]);
      broadphase.setAabb(sphere.proxy, corner(sphere, -1), corner(sphere, 1), nullptr);
    }
    match();
    return step.ids.size();
  }

 private:
  btDbvtBroadphase broadphase;
  std::vector<Sphere> spheres;
  std::vector<Step> steps;
  int dimensions;
  long played = 0;

  void place(Sphere& sphere, const double* position) {
    std::copy(position, position + dimensions, sphere.centre);
    sphere.movedAt = played;
  }

  // Bullet's boxes are floats, so they get a margin that covers the rounding.
  static btVector3 corner(const Sphere& sphere, int side) {
    btVector3 corner(0, 0, 0);
    for (int axis = 0; axis < 3; axis++) {
      double reach = sphere.radius + (std::abs(sphere.centre[axis]) + sphere.radius) * 2e-7;
      corner[axis] = sphere.centre[axis] + side * reach;
    }
    return corner;
  }

  static bool overlap(const Sphere& a, const Sphere& b) {
    double squared = 0;
    for (int axis = 0; axis < 3; axis++) {
      squared += (a.centre[axis] - b.centre[axis]) * (a.centre[axis] - b.centre[axis]);
    }
    return squared <= (a.radius + b.radius) * (a.radius + b.radius);
  }

  // Each of Bullet's pairs remembers in its spare field whether the spheres overlapped.
  void match() {
    broadphase.calculateOverlappingPairs(nullptr);
    btBroadphasePairArray& pairs = broadphase.getOverlappingPairCache()->getOverlappingPairArray();
    long overlapping = 0;
    for (int i = 0; i < pairs.size(); i++) {
      btBroadphasePair& pair = pairs[i];
      const auto& a = *static_cast<Sphere*>(pair.m_pProxy0->m_clientObject);
      const auto& b = *static_cast<Sphere*>(pair.m_pProxy1->m_clientObject);
      if (a.movedAt == played || b.movedAt == played) {
        bool now = overlap(a, b);
        enters += now && !pair.m_internalTmpValue;
        pair.m_internalTmpValue = now;
      }
      overlapping += pair.m_internalTmpValue;
    }
    leaves = enters - overlapping;
  }
};

double nanosPerMove(Player& player, double seconds) {
  auto start = std::chrono::steady_clock::now();
  std::chrono::duration<double> elapsed{};
  size_t moves = 0;
  while (elapsed.count() < seconds) {
    moves += player.step();
    elapsed = std::chrono::steady_clock::now() - start;
  }
  return elapsed.count() * 1e9 / moves;
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<std::string> args(argv + 1, argv + argc);
  std::ifstream in;
  if (args.size() == 4) in.open(args[0], std::ios::binary);
  if (!in.is_open()) {
    std::cerr << "Usage: bullet FILE immediate|deferred (count STEPS | time SECONDS)\n";
    return 2;
  }
  Player player(in, args[1] == "deferred");
  if (args[2] == "count") {
    for (int i = std::stoi(args[3]); i > 0; i--) {
      player.step();
      std::cout << player.enters << ' ' << player.leaves << '\n';
    }
  } else {
    nanosPerMove(player, std::stod(args[3]) / 2);
    std::cout << nanosPerMove(player, std::stod(args[3])) << '\n';
  }
}
