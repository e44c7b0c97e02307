// Times IT++ on one rate-1/n code, for bench_distance.py.
// Usage: itpp_distance FREE_DISTANCE CONSTRAINT_LENGTH GENERATOR...   (decimal; the highest bit is D^0)
// Prints a line for each method: its name, the multiplicity that it found, and CPU seconds per call.

#include <cstdio>
#include <cstdlib>
#include <ctime>

#include <itpp/comm/convcode.h>

// The best of 15 batches, as on the Python side.
template <typename Call> double seconds_per_call(Call call) {
  double best = 1e9;
  for (int batch = 0; batch < 15; batch++) {
    const std::clock_t start = std::clock();
    double spent = 0;
    int calls = 0;
    for (int more = 1; spent < 0.004; more *= 2) {
      for (int i = 0; i < more; i++) call();
      calls += more;
      spent = double(std::clock() - start) / CLOCKS_PER_SEC;
    }
    if (spent / calls < best) best = spent / calls;
  }
  return best;
}

int main(int argc, char **argv) {
  if (argc < 5) return 2;
  const int distance = std::atoi(argv[1]);
  itpp::ivec generators(argc - 3);
  for (int i = 3; i < argc; i++) generators(i - 3) = std::atoi(argv[i]);
  itpp::Convolutional_Code code;
  code.set_generator_polynomials(generators, std::atoi(argv[2]));

  itpp::Array<itpp::ivec> spectrum;
  double seconds = seconds_per_call([&] { code.fast(spectrum, distance, 1); });
  std::printf("fast %d %g\n", spectrum(0)(distance), seconds);
  seconds = seconds_per_call([&] { code.calculate_spectrum(spectrum, distance, 1); });
  std::printf("calculate_spectrum %d %g\n", spectrum(0)(distance), seconds);
}
