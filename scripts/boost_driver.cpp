// Boost's Dijkstra on a CSR graph as a peer: `boost-driver 4ary|relaxed|fibonacci FOLDER`. See docs/contenders.md.

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <sys/mman.h>

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <boost/pending/fibonacci_heap.hpp>
#include <boost/version.hpp>
#include <chrono>
#include <cstdint>
#include <ctime>
#include <cstring>
#include <fstream>
#include <iostream>
#include <limits>
#include <map>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

#if __has_include(<boost/pending/relaxed_heap.hpp>)
#include <boost/pending/relaxed_heap.hpp>
#define HAS_RELAXED_HEAP
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

using Vertex = std::uint32_t;
using Index = boost::typed_identity_property_map<Vertex>;

template <class W>
struct Arc {
    W weight;
};

template <class W>
using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Arc<W>, boost::no_property,
                                                 Vertex, std::uint32_t>;

template <class W>
constexpr W no_path = std::numeric_limits<W>::max();

struct Job {
    std::string heap, folder;
    std::map<std::string, std::string> settings;
    std::vector<Vertex> sources;
    std::size_t vertices;
};

std::ifstream open(const std::string& path) {
    std::ifstream file(path);
    if (!file) throw std::runtime_error("cannot read " + path);
    return file;
}

Job read_job(const std::string& heap, const std::string& folder) {
    Job job{heap, folder, {}, {}, 0};
    auto settings = open(folder + "/job.txt"), sources = open(folder + "/sources.txt");
    for (std::string key, value; settings >> key >> value;) job.settings[key] = value;
    for (Vertex source; sources >> source;) job.sources.push_back(source);
    job.vertices = std::stoul(job.settings.at("vertices"));
    return job;
}

template <class W>
Graph<W> read_graph(const Job& job) {
    std::vector<std::pair<Vertex, Vertex>> ends;
    std::vector<Arc<W>> arcs;
    auto file = open(job.folder + "/arcs.txt");
    Vertex tail, head;
    for (W weight; file >> tail >> head >> weight;) {
        ends.emplace_back(tail, head);
        arcs.push_back({weight});
    }
    return Graph<W>(boost::edges_are_sorted, ends.begin(), ends.end(), arcs.begin(), job.vertices);
}

// As reknit's own contenders get it: on huge pages when large, and written once, so that it is mapped.
template <class T>
T* mapped_matrix(std::size_t cells) {
    const std::size_t bytes = std::max<std::size_t>(cells * sizeof(T), 1);
    void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) throw std::runtime_error("the matrices do not fit in memory");
#ifdef MADV_HUGEPAGE
    if (bytes >= 8 << 20) madvise(pages, bytes, MADV_HUGEPAGE);
#endif
    return static_cast<T*>(std::memset(pages, 1, bytes));
}

template <class T>
using Row = boost::iterator_property_map<T*, Index>;

template <class W>
using ByDistance = boost::indirect_cmp<Row<W>, std::less<W>>;

// Boost allows for ranks up to ln n + 4, which a vertex of very high degree exceeds.
template <class W>
struct FibonacciHeap : boost::fibonacci_heap<Vertex, ByDistance<W>, Index> {
    FibonacciHeap(std::size_t count, ByDistance<W> compare, Index index)
        : boost::fibonacci_heap<Vertex, ByDistance<W>, Index>(count, compare, index) {
        this->new_roots.resize(64);
    }
};

// `dijkstra_shortest_paths` takes no heap as an argument, so this hands another one to its visitor and search.
template <class Heap, class W, class Predecessors>
void search_with(const Graph<W>& graph, Vertex source, Row<W> distances, Predecessors predecessors) {
    const Vertex count = num_vertices(graph);
    for (Vertex vertex = 0; vertex < count; ++vertex) {
        put(distances, vertex, no_path<W>);
        put(predecessors, vertex, vertex);
    }
    distances[source] = 0;
    Heap heap(count, ByDistance<W>(distances), Index());
    auto weights = get(&Arc<W>::weight, graph);
    boost::detail::dijkstra_bfs_visitor visitor(boost::default_dijkstra_visitor(), heap, weights, predecessors,
                                                distances, std::plus<W>(), std::less<W>(), W(0));
    boost::breadth_first_visit(graph, source, heap, visitor, boost::two_bit_color_map<Index>(count));
}

template <class W, class Predecessors>
void search(const std::string& heap, const Graph<W>& graph, Vertex source, Row<W> distances,
            Predecessors predecessors) {
    if (heap == "4ary") {
        boost::dijkstra_shortest_paths(graph, source, predecessors, distances, get(&Arc<W>::weight, graph), Index(),
                                       std::less<W>(), std::plus<W>(), no_path<W>, W(0),
                                       boost::default_dijkstra_visitor());
    } else if (heap == "fibonacci") {
        search_with<FibonacciHeap<W>>(graph, source, distances, predecessors);
#ifdef HAS_RELAXED_HEAP
    } else if (heap == "relaxed") {
        search_with<boost::relaxed_heap<Vertex, ByDistance<W>, Index>>(graph, source, distances, predecessors);
#endif
    } else {
        std::cout << "missing Boost " << BOOST_LIB_VERSION << " has no " << heap << " heap\n";
        throw std::runtime_error("no such heap");
    }
}

// The positions in `sources` of the rows to write: those that reknit asks for, or else all of them.
std::vector<std::size_t> rows_to_write(const Job& job) {
    std::vector<std::size_t> rows;
    if (const auto setting = job.settings.find("rows"); setting != job.settings.end() && setting->second == "asked") {
        std::cout << "ready" << std::endl;
        for (std::size_t row; std::cin >> row;) {
            if (row >= job.sources.size()) throw std::runtime_error("there is no row " + std::to_string(row));
            rows.push_back(row);
        }
    } else {
        rows.resize(job.sources.size());
        std::iota(rows.begin(), rows.end(), 0);
    }
    return rows;
}

template <class Convert>
void write_matrix(const Job& job, const std::vector<std::size_t>& rows, const std::string& name, Convert cell_at) {
    std::ofstream file(job.folder + "/" + name, std::ios::binary);
    std::vector<decltype(cell_at(0, 0))> cells(job.vertices);
    for (const std::size_t row : rows) {
        for (Vertex column = 0; column < job.vertices; ++column) cells[column] = cell_at(row * job.vertices, column);
        file.write(reinterpret_cast<const char*>(cells.data()), cells.size() * sizeof cells[0]);
    }
    if (!file.flush()) throw std::runtime_error("cannot write " + name);
}

template <class W, class P>
void run(const Job& job) {
    const auto graph = read_graph<W>(job);
    const bool wants_paths = job.settings.at("outputs") == "paths";
    const std::size_t rows = job.sources.size(), columns = job.vertices;
    W* distances = mapped_matrix<W>(rows * columns);
    P* predecessors = mapped_matrix<P>(wants_paths ? rows * columns : 0);
    const auto solve = [&](std::size_t count) {
        for (std::size_t row = 0; row < count; ++row) {
            const Row<W> to(distances + row * columns);
            if (wants_paths) {
                search(job.heap, graph, job.sources[row], to, Row<P>(predecessors + row * columns));
            } else {
                search(job.heap, graph, job.sources[row], to, boost::dummy_property_map());
            }
        }
    };

    solve(std::min<std::size_t>(rows, 8));
    for (int repeat = std::stoi(job.settings.at("repeats")); repeat > 0; --repeat) {
        const std::clock_t cpu_start = std::clock();
        const auto start = std::chrono::steady_clock::now();
        solve(rows);
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
        std::cout << "cpu_seconds " << double(std::clock() - cpu_start) / CLOCKS_PER_SEC << '\n';
        std::cout << "preprocessing_seconds 0\nseconds " << std::max(taken.count(), 1e-9) << '\n';
    }

    const auto written = rows_to_write(job);
    write_matrix(job, written, "distances.bin", [&](std::size_t row, Vertex column) {
        const W distance = distances[row + column];
        return distance == no_path<W> ? std::numeric_limits<double>::infinity() : double(distance);
    });
    if (wants_paths) {
        // For Boost a vertex without a predecessor is its own.
        write_matrix(job, written, "predecessors.bin", [&](std::size_t row, Vertex column) {
            return predecessors[row + column] == column ? -1 : std::int32_t(predecessors[row + column]);
        });
    }
}

template <class W>
void run_with_narrowest_predecessors(const Job& job) {
    job.vertices <= 65535 ? run<W, std::uint16_t>(job) : run<W, std::uint32_t>(job);
}

void print_peak_memory() {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;) {
        if (std::size_t kibibytes; word == "VmHWM:" && status >> kibibytes) {
            std::cout << "peak_bytes " << kibibytes * 1024 << '\n';
        }
    }
}

}  // namespace

int main(int count, char** arguments) try {
    if (count != 3) throw std::runtime_error("usage: boost-driver 4ary|relaxed|fibonacci FOLDER");
#ifdef __GLIBC__
    // Boost allocates a heap for each source. Keeping freed memory spares it the page faults.
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
#endif
    const Job job = read_job(arguments[1], arguments[2]);
    const std::string& weight_type = job.settings.at("weight_type");
    std::cout << "version Boost " << BOOST_LIB_VERSION << ", compiler " << __VERSION__ << '\n';
    if (weight_type == "u32") {
        run_with_narrowest_predecessors<std::uint32_t>(job);
    } else if (weight_type == "u64") {
        run_with_narrowest_predecessors<std::uint64_t>(job);
    } else {
        run_with_narrowest_predecessors<double>(job);
    }
    print_peak_memory();
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
