// Tailored rules and Gauss rules.
#ifdef QUADREC_PYTHON

#include <cstdlib>
#include <memory>
#include <new>

#include "job.hpp"
#include "quadrec/detail/families/gauss.hpp"
#include "quadrec/detail/families/tailoring.hpp"

namespace quadrec::python {
namespace {

class Rule {
 public:
  /// Each of the two makers gives the result of the making, the nodes, the weights and the worst member.
  nb::tuple tailor(const nb::tuple& task, nb::handle form, double a, double b, nb::handle lower,
                   nb::handle upper) {
    Job job(task, form);
    const Numbers from(lower), to(upper);
    with_value_of(job, [&]<class Value>(Value) {
      const auto sample = [&](const double* x, Value* y, int count, const double* p) {
        job.f.set_parameters({p, from.all().size()});
        Batch<Value>{job.f}(x, y, count);
      };
      job.run([&](const Request& request) {
        stored_.reset(detail::tailor<Value>(sample, {a, b, from.all(), to.all()}, request));
      });
    });
    return made_by(job);
  }

  nb::tuple make_gauss(const nb::tuple& task, nb::handle form, double a, double b, int n) {
    Job job(task, form);
    job.run_sampling<double>([&](const auto& sampler, const Request& request) {
      stored_.reset(detail::make_gauss_rule<double>(sampler, a, b, n, request));
    });
    return made_by(job);
  }

  [[nodiscard]] nb::tuple integrate_member(const nb::tuple& task, nb::handle form,
                                           nb::handle parameters) const {
    Job job(task, form);
    const Numbers p(parameters);
    job.f.set_parameters(p.all());
    return with_value_of(job, [&]<class Value>(Value) {
      const Batch<Value> batch{job.f};
      Result<Value, double> result;
      job.run([&](const Request& request) {
        // The rule asks for its nodes one by one and in order, but a vectorised f wants them at once.
        const std::span<const double> nodes = stored_->nodes();
        std::vector<Value> ahead(detail::is_in_the_box(*stored_, p.all()) ? nodes.size() : 0);
        batch(nodes.data(), ahead.data(), static_cast<int>(ahead.size()));
        std::size_t next = 0;
        const auto member = [&](double x) {
          if (next < ahead.size() && x == nodes[next]) return ahead[next++];
          Value y;
          batch(&x, &y, 1);
          return y;
        };
        result = detail::integrate_member<Value>(*stored_, member, p.all(), request.budget);
      });
      return job.answer(result);
    });
  }

 private:
  struct Free {
    void operator()(detail::StoredRule* block) const { std::free(block); }
  };

  [[nodiscard]] nb::tuple made_by(const Job& job) const {
    if (!stored_) throw std::bad_alloc();
    return nb::make_tuple(job.answer(stored_->result), array_of(stored_->nodes()),
                          array_of(stored_->weights()), array_of(stored_->worst_member()));
  }

  std::unique_ptr<detail::StoredRule, Free> stored_;
};

}  // namespace

void bind_rules(nb::module_& module) {
  nb::class_<Rule>(module, "Rule")
      .def(nb::init<>())
      .def("tailor", &Rule::tailor)
      .def("make_gauss", &Rule::make_gauss)
      .def("integrate_member", &Rule::integrate_member);
}

}  // namespace quadrec::python

#endif
